double scaled_root(double value);
