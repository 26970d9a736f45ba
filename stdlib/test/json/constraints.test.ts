import { buildProgram, execute } from "@nexacore/testkit";
import { expect, test } from "vitest";

const GOOD = "Span { start: 1, end: 5, marks: [] }";

/** A statement, the clause that it breaks, and what a `defer` sees of the span afterwards. */
const CHANGES = [
  ["let _ = Span { start: -1, end: 0 }", "`Span.start` must satisfy `start >= 0`", GOOD],
  ["span = Span { ..span, end: 0 }", "`Span.end` must satisfy `end >= start`", GOOD],
  ["span.start = 6", "`Span.end` must satisfy `end >= start`", GOOD],
  ["span.end -= 9", "`Span.end` must satisfy `end >= start`", GOOD],
  ["lower(var span.start)", "`Span.start` must satisfy `start >= 0`", GOOD],
  ["span.marks.extend([1, 2, 3])", "`Span.marks` must satisfy `marks.len() <= 2`", GOOD],
  ["plan.spans[0].start = -1", "`Span.start` must satisfy `start >= 0`", GOOD],
  ["plan.spans[0].end = 100", "`Plan.spans` must satisfy `spans.all(", GOOD],
  ["cell.update(fn(var inner) => inner.end = 0)", "`Span.end` must satisfy", GOOD],
];

const binary = await buildProgram(`
use core.env

struct Span:
    start: Int where start >= 0
    end: Int where end >= start
    marks: List<Int> = [] where marks.len() <= 2

struct Plan:
    spans: List<Span> where spans.all(fn(span) => span.end < 100)

fn lower(var n: Int):
    n -= 100

fn main():
    var span = Span { start: 1, end: 5 }
    var plan = Plan { spans: [span] }
    let cell = Shared.new(span)
    defer print([span, plan.spans[0], cell.get()].unique())
    match env.args()[0]:
${CHANGES.map(([statement], index) => `        "${index}" =>\n            ${statement}`).join("\n")}
        _ =>
            span.end = 9
            span.start = 9
            span.marks.push(1)
`);

test.each(CHANGES.map((change, index) => [...change, index]))(
  "%s panics",
  async (_, message, seen, index) => {
    const { status, stdout, stderr } = await execute(binary, [String(index)]);
    expect(stderr).toContain(message);
    expect(stderr).toContain(`main.nx:${22 + 2 * index}:`);
    expect(status).toBe(101);
    expect(stdout).toBe(`[${seen}]\n`);
  },
);

test("changes that keep the clauses true are made", async () => {
  const { status, stdout } = await execute(binary, ["good"]);
  expect([status, stdout]).toEqual([0, `[Span { start: 9, end: 9, marks: [1] }, ${GOOD}]\n`]);
});
