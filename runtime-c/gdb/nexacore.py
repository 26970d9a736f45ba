"""Teaches gdb to show NexaCore programs in their own terms. `nexacore debug` loads it."""

import os
import sys

import gdb

sys.dont_write_bytecode = True
sys.path.insert(0, os.path.dirname(__file__))

import nexacore_frames
import nexacore_values

gdb.pretty_printers.append(nexacore_values.find_printer)
gdb.frame_filters["nexacore"] = nexacore_frames.FrameFilter()
nexacore_frames.InfoLocals()

gdb.execute("set print frame-arguments all")
gdb.execute("set print thread-events off")
# Stepping stays in source that the user can read.
gdb.execute("skip -gfile *.[ch]", to_string=True)
gdb.execute("skip -file <generated>", to_string=True)

if "NEXACORE_SOURCE_FOLDERS" in os.environ:
    gdb.execute("set directories " + os.environ["NEXACORE_SOURCE_FOLDERS"].replace(" ", r"\ "))
