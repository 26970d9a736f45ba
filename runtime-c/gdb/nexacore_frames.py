"""Shows the frames and variables of the source, and hides those that the compiler added."""

import os
import re

import gdb
from gdb.FrameDecorator import FrameDecorator

from nexacore_values import SYMBOL, show

# A variable is `name`, or `_7_name` when it shadows another. `_7` alone is a temporary.
VARIABLE = re.compile(r"(?:_\d+_)?([a-z]\w*)")


class FrameFilter:
    name = "nexacore"
    priority = 100
    enabled = True

    def filter(self, frames):
        """Shows a runtime frame only if it is deeper than every source frame, as in a crash."""
        has_seen_source = False
        for frame in frames:
            if is_entry(frame.inferior_frame()):
                continue
            if source_file(frame.inferior_frame()):
                has_seen_source = True
                yield SourceFrame(frame)
            elif not has_seen_source:
                yield frame


class SourceFrame(FrameDecorator):
    def function(self):
        frame = self.inferior_frame()
        symbol = SYMBOL.match(frame.name() or "")
        if not symbol:
            return frame.name()
        module = re.sub(r"[^A-Za-z0-9]+", "_", os.path.basename(source_file(frame))[: -len(".nx")])
        return symbol[1].removeprefix(module + "_")

    def frame_args(self):
        return [each for each in variables_of(self.inferior_frame()) if each.is_argument]

    def frame_locals(self):
        return [each for each in variables_of(self.inferior_frame()) if not each.is_argument]


class Variable:
    def __init__(self, name, value, is_argument):
        self.name, self.content, self.is_argument = name, value, is_argument

    def symbol(self):
        return self.name

    def value(self):
        return self.content


class InfoLocals(gdb.Command):
    """Show the variables of the selected function, its parameters included."""

    def __init__(self):
        super().__init__("info locals", gdb.COMMAND_STACK)

    def invoke(self, pattern, from_tty):
        found = [each for each in variables_of(gdb.selected_frame()) if re.search(pattern, each.name)]
        print("\n".join(f"{each.name} = {show(each.content)}" for each in found) or "No locals.")


def is_entry(frame):
    """The wrapper that turns the result of `main` into an exit status."""
    return re.match(r"nx_entry_.+_main_[0-9a-v]{12}", frame.name() or "") is not None


def source_file(frame):
    table = frame.find_sal().symtab
    return table.filename if table and table.filename.endswith(".nx") else None


def variables_of(frame):
    found = []
    block = frame.block()
    while block and not block.is_static:
        for symbol in block:
            if symbol.is_argument or symbol.is_variable:
                found += variables_in(symbol.name, symbol.value(frame), symbol.is_argument)
        block = block.superblock
    return found


def variables_in(c_name, value, is_argument):
    # An async function keeps its variables in a frame on the heap.
    if c_name == "_frame":
        members = [field.name for field in value.type.target().fields()]
        return [each for name in members for each in variables_in(name, value[name], False)]
    name = VARIABLE.fullmatch(c_name)
    return [Variable(name[1], value, is_argument)] if name else []
