import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { readIfPresent, statIfPresent, UsageError } from "@nexacore/system";
import type { TestResult } from "@nexacore/tools";
import { causeOf } from "./test-report.ts";

type Attributes = Readonly<Record<string, string | number>>;

/** The characters that XML cannot hold, not even as a reference such as `&#0;`. */
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Refuses a file that is no report, since `--junit tests/a.nx` is an easy slip. */
export function discardJunitReport(path: string): void {
  const stats = statIfPresent(path);
  if (stats?.isDirectory())
    throw new UsageError(`--junit takes a file, and \`${path}\` is a folder`);
  if (!stats?.isFile() || stats.size === 0) return;
  if (!path.endsWith(".xml") && !readIfPresent(path)?.includes("<testsuite")) {
    throw new UsageError(`\`${path}\` is not a test report, so --junit will not replace it`);
  }
  truncateSync(path);
}

/** It writes in place, so that the path may be a pipe or `/dev/stdout`. */
export function writeJunitReport(path: string, name: string, results: readonly TestResult[]): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, junitReport(name, results));
}

/** JUnit's XML, as CI systems read it: a suite for each file. */
function junitReport(name: string, results: readonly TestResult[]): string {
  const files = [...new Set(results.map(({ test }) => test.file))];
  const suites = files.flatMap((file) => {
    const own = results.filter(({ test }) => test.file === file);
    return element("testsuite", { name: file, ...totalsOf(own) }, own.flatMap(testCase));
  });
  const root = element("testsuites", { name, ...totalsOf(results) }, suites);
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root, ""].join("\n");
}

function testCase(result: TestResult): string[] {
  const { test, hasPassed, milliseconds, output } = result;
  const attributes = {
    name: test.title,
    classname: test.file,
    file: test.file,
    time: inSeconds(milliseconds),
  };
  if (hasPassed) {
    const printed = output === "" ? [] : [`<system-out>${escapeText(output)}</system-out>`];
    return element("testcase", attributes, printed);
  }
  const message = causeOf(result) || summaryOf(output);
  const failure = `<failure${showAttributes({ message })}>${escapeText(output)}</failure>`;
  return element("testcase", attributes, [failure]);
}

function summaryOf(output: string): string {
  const lines = stripVTControlCharacters(output).trim().split("\n");
  return lines.findLast((line) => /^(?:panic|error)\b/.test(line)) ?? lines.at(-1) ?? "";
}

function totalsOf(results: readonly TestResult[]): Attributes {
  return {
    tests: results.length,
    failures: results.filter(({ hasPassed }) => !hasPassed).length,
    errors: 0,
    time: inSeconds(results.reduce((total, { milliseconds }) => total + milliseconds, 0)),
  };
}

function element(name: string, attributes: Attributes, children: readonly string[]): string[] {
  const opening = `<${name}${showAttributes(attributes)}`;
  if (children.length === 0) return [`${opening}/>`];
  return [`${opening}>`, ...children.map((child) => `  ${child}`), `</${name}>`];
}

function showAttributes(attributes: Attributes): string {
  const escapeValue = (value: string | number): string =>
    escapeText(String(value)).replace(/["\n\t]/g, asReference);
  return Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${escapeValue(value)}"`)
    .join("");
}

function escapeText(text: string): string {
  return stripVTControlCharacters(text)
    .replace(FORBIDDEN, "\uFFFD")
    .replace(/[&<>\r]/g, asReference);
}

function asReference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}

function inSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
