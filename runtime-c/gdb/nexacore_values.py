"""Prints values as the source would write them. The layouts are those of include/nx_values.h."""

import json
import re

import gdb

SYMBOL = re.compile(r"nx_(.+)_[0-9a-v]{12}")
LONGEST_STRING = 2000
LONGEST_LIST = 100
DEEPEST_VALUE = 8


class Printer:
    def __init__(self, value):
        self.value = value

    def to_string(self):
        return show(self.value)


def find_printer(value):
    return Printer(value) if name_of(value.type) else None


def name_of(value_type):
    """The C name of a NexaCore type, seen through pointers. None for any other type."""
    while value_type.code == gdb.TYPE_CODE_PTR:
        value_type = value_type.target()
    name = value_type.name or ""
    is_ours = name in ("nx_string", "nx_list", "nx_package") or SYMBOL.fullmatch(name)
    return name if is_ours else None


def show(value, depth=0):
    try:
        return "..." if depth > DEEPEST_VALUE else show_value(value, depth + 1)
    except gdb.error:
        return "<not set>"


def show_value(value, depth):
    name = name_of(value.type)
    if name is None:
        return value.format_string(raw=True)
    while value.type.code == gdb.TYPE_CODE_PTR:
        if int(value) == 0:
            return "<not set>"
        value = value.dereference()
    if name == "nx_string":
        return show_string(value)
    if name == "nx_package":
        return "<closure or dyn value>"
    if name == "nx_list":
        return f"<list of {value['length']}>"
    if value.type.code == gdb.TYPE_CODE_TYPEDEF:
        return show_alias(value, name, depth)
    return show_record(value, name, depth)


def show_string(string):
    length = int(string["length"])
    shown = max(0, min(length, LONGEST_STRING))
    data = gdb.selected_inferior().read_memory(string["bytes"].address, shown) if shown else b""
    text = json.dumps(bytes(data).decode(errors="replace"), ensure_ascii=False)
    return text + ("..." if length > shown else "")


def show_alias(value, name, depth):
    """An alias tells what a bare pointer or integer holds: a list, an Option or a plain enum."""
    if value.type.strip_typedefs().code == gdb.TYPE_CODE_INT:
        return variant_name(name, value)
    if name.startswith("nx_Option_"):
        content = value.cast(value.type.target())
        return f"some({show(content, depth)})" if int(value) else "none"
    if int(value) == 0:
        return "<not set>"
    return "[" + ", ".join(show_each(value, lambda item: show(item, depth))) + "]"


def show_each(items, show_item):
    item_type = gdb.lookup_type(items.type.name + "_item").target()
    if item_type.code == gdb.TYPE_CODE_STRUCT:
        # This unit may know the struct by its name alone.
        item_type = gdb.lookup_type("struct " + item_type.name)
    first = (items + 1).cast(item_type.pointer())
    length = int(items["length"])
    shown = [show_item(first[index]) for index in range(min(length, LONGEST_LIST))]
    more = [f"... {length - LONGEST_LIST} more"] if length > LONGEST_LIST else []
    return [text for text in shown if text is not None] + more


def show_record(record, name, depth):
    members = [field.name for field in record.type.fields() if field.name != "_count"]
    title = SYMBOL.fullmatch(name)[1].split("_")[0]
    if "_tag" in members:
        variant, payload = variant_name(name, record["_tag"]), payload_of(record, name)
        return variant if payload is None else variant + show_positional(payload, depth)
    if title == "tuple":
        return show_positional(record, depth)
    if title == "Map" and "entries" in members:
        return show_map(record, lambda entry: show_fields(entry, ["key", "value"], ": ", depth))
    if title == "Set" and members == ["members"]:
        return show_map(record["members"], lambda entry: show(entry["key"], depth))
    fields = ", ".join(f"{member}: {show(record[member], depth)}" for member in members)
    return f"{title} {{ {fields} }}"


def show_map(record, show_entry):
    def show_slot(slot):
        payload = payload_of(slot, slot.type.name)
        return None if payload is None else show_entry(payload["_0"])

    return "{" + ", ".join(show_each(record["entries"], show_slot)) + "}"


def show_positional(record, depth):
    members = [field.name for field in record.type.fields()]
    return f"({show_fields(record, members, ', ', depth)})"


def show_fields(record, members, separator, depth):
    return separator.join(show(record[member], depth) for member in members)


def variant_name(enum, tag):
    prefix = f"{enum}_{int(tag)}_"
    names = [field.name for field in gdb.lookup_type(f"enum {enum}_tag").fields()]
    return next((name[len(prefix) :] for name in names if name.startswith(prefix)), "<not set>")


def payload_of(record, enum):
    """A variant's member has the variant's name, or its number where C has taken the name."""
    members = [field.name for field in record["_as"].type.fields()]
    for member in (variant_name(enum, record["_tag"]), f"_{int(record['_tag'])}"):
        if member in members:
            return record["_as"][member]
    return None
