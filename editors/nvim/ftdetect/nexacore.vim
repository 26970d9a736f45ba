autocmd BufNewFile,BufRead *.nx set filetype=nexacore
