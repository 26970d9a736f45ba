// The rules for the language and the tools. Those for a library are tested in `surface`.

import { fact, findBreaks, parseListing, printListing, showBreak } from "@nexacore/surface";
import { Argument, Command, Option } from "commander";
import { expect, test } from "vitest";
import * as z from "zod";
import { commandFacts } from "../src/listing/commands.ts";
import { languageFacts } from "../src/listing/language.ts";
import { tableFacts } from "../src/listing/manifest.ts";
import { headerFacts, shapeFacts } from "../src/listing/outputs.ts";
import { RULES } from "../src/listing/rules.ts";

function breaks(before, after) {
  const [released, current] = [before, after].map((facts) => parseListing(printListing(facts)));
  return findBreaks(released, current, RULES).map(showBreak);
}

/** A command with these options, arguments and subcommands. A string is an option's flags. */
function command(...parts) {
  const made = new Command("go");
  for (const part of parts) {
    if (part instanceof Command) made.addCommand(part);
    else if (part instanceof Argument) made.addArgument(part);
    else made.addOption(part instanceof Option ? part : new Option(part));
  }
  return commandFacts(made);
}

const argument = (spelling) => new Argument(spelling);
const kinds = (...choices) => new Option("--kind <k>").choices(choices);
const table = (shape) => tableFacts("[t]", z.strictObject(shape));
const json = (value) => shapeFacts("out", value);
const language = languageFacts();
const without = (member) => language.filter((each) => each.member !== member);
const text = z.string();

// biome-ignore format: a table
test.each([
  ["a word is reserved", language, [...language, fact("the language", "reserved", "yield")], "reserved yield  (a program may"],
  ["a capability goes", language, without("net"), "capability net  (it is gone)"],
  ["an attribute's option goes", language, without("skip on a field"), "skip on a field  (it is gone)"],
  ["a command goes", command(new Command("sub")), command(), "go sub  command  (it is gone)"],
  ["an option goes", command("--a"), command(), "option --a  (it is gone)"],
  ["a short form goes", command("-a, --all"), command("--all"), "short -a: --all  (it is gone)"],
  ["a short form moves", command("-a, --all", "--any"), command("--all", "-a, --any"), "it is now `--any`"],
  ["a flag takes a value", command("--a"), command("--a <n>"), "it is now `takes a value`"],
  ["a new option is mandatory", command(), command(new Option("--a <n>").makeOptionMandatory()), "required --a"],
  ["an option's default changes", command(kinds("a", "b").default("a")), command(kinds("a", "b").default("b")), 'it is now `"b"`'],
  ["a choice goes", command(kinds("a", "b")), command(kinds("a")), "a b  (it is now `a`)"],
  ["any value becomes a choice", command("--kind <k>"), command(kinds("a")), "it took any value"],
  ["released options conflict", command("--a", "--b"), command("--a", new Option("--b").conflicts("a")), "could be given together"],
  ["an argument turns required", command(argument("[a]")), command(argument("<a>")), "required #1"],
  ["an argument stops repeating", command(argument("[a...]")), command(argument("[a]")), "repeats #1  (it is gone)"],
  ["a key goes", table({ a: text, b: text.optional() }), table({ a: text }), "key b: string  (it is gone)"],
  ["a key's type changes", table({ a: z.array(text) }), table({ a: text }), "it is now `string`"],
  ["a new key is required", table({ a: text }), table({ a: text, b: text }), "required b"],
  ["a key turns required", table({ a: text.default("") }), table({ a: text }), "required a"],
  ["a key's choice goes", table({ a: z.array(z.enum(["x", "y"])) }), table({ a: z.array(z.enum(["x"])) }), "it is now `x`"],
  ["a field of JSON goes", json({ a: [{ b: 1 }] }), json({ a: [{ c: 1 }] }), "/a[]/b: number  (it is gone)"],
  ["a field of JSON changes type", json({ a: 1 }), json({ a: "1" }), "it is now `string`"],
  ["a prototype changes", headerFacts("int f(void);"), headerFacts("long f(void);"), "int f(void);  (it is gone)"],
])("a break: %s", (_, before, after, expected) => {
  expect(breaks(before, after).join("\n")).toContain(expected);
});

// biome-ignore format: a table
test.each([
  ["a word is freed", language, without("while")],
  ["a capability comes", without("net"), language],
  ["a new command has a required argument", command(), command(new Command("sub").argument("<a>"))],
  ["a new option has choices, and a conflict", command("--a"), command("--a", kinds("x").conflicts("a"))],
  ["an option gains a short form", command("--all"), command("-a, --all")],
  ["a choice comes", command(kinds("b")), command(kinds("a", "b"))],
  ["a choice becomes any value", command(kinds("a")), command("--kind <k>")],
  ["a conflict goes", command("--a", new Option("--b").conflicts("a")), command("--a", "--b")],
  ["an argument is renamed, and turns optional", command(argument("<a>")), command(argument("[b]"))],
  ["a new argument is optional", command(argument("<a>")), command(argument("<a>"), argument("[b]"))],
  ["a new key is optional", table({ a: text }), table({ a: text, b: text.optional() })],
  ["a key turns optional", table({ a: text }), table({ a: text.optional() })],
  ["a key gains a form", table({ a: text }), table({ a: z.union([text, z.array(text)]) })],
  ["JSON gains a field, and its values change", json({ a: 1 }), json({ a: 2, b: [true] })],
  ["a header gains a function, and its comments change", headerFacts("/* a\nb; */\nint f(void);"), headerFacts("int f(void);\nint g(void);")],
])("no break: %s", (_, before, after) => {
  expect(breaks(before, after)).toEqual([]);
});
