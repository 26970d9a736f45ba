import { renameSync } from "node:fs";
import { join } from "node:path";
import { createFolder, createPackage, nexacore } from "@nexacore/testkit";
import { beforeAll, expect, test } from "vitest";

const SOURCE = `struct User:
    name: String
    friends: List<User>

enum Shape:
    circle(Float)
    empty

fn describe(user: User, times: Int) -> String:
    let greeting = "héllo {user.name}"
    let numbers = [times, 2]
    let nested = [["a"], []]
    let ages = {"Ada": 36}
    let shapes = (Shape.circle(1.5), Shape.empty)
    let nickname = some("ace")
    print("{numbers} {nested} {ages} {shapes} {nickname}")
    greeting

fn main():
    let user = User { name: "Ada", friends: [User { name: "Bo", friends: [] }] }
    print(describe(user, 7))
`;

let session: string;

beforeAll(async () => {
  const folder = join(createFolder(), "with space");
  renameSync(createPackage({ "src/main.nx": SOURCE }), folder);
  const commands = ["break main.nx:16", "run", "backtrace", "info locals", "print numbers", "next"];
  const words = commands.flatMap((command) => ["--ex", command]);
  const { stdout, stderr } = await nexacore(["debug", folder, "--batch", ...words]);
  session = stdout + stderr;
});

test("gdb stops at a source line, shows it, and steps to the next", () => {
  expect(session).toMatch(/at src\/main.nx:16\n16\s+print\("\{numbers\}/);
  expect(session).toMatch(/^17\s+greeting$/m);
});

test("the backtrace has the source's functions and no others", () => {
  const frames = session.match(/^#\d+ .*/gm).map((line) => line.replace(/0x\w+ in /, ""));
  expect(frames).toEqual([
    expect.stringMatching(/^#0 +describe \(user=User \{.*, times=7\) at src\/main.nx:16$/),
    expect.stringMatching(/^#1 +main \(\) at src\/main.nx:21$/),
  ]);
});

test.each([
  'user = User { name: "Ada", friends: [User { name: "Bo", friends: [] }] }',
  'greeting = "héllo Ada"',
  "numbers = [7, 2]",
  'nested = [["a"], []]',
  'ages = {"Ada": 36}',
  "shapes = (circle(1.5), empty)",
  'nickname = some("ace")',
  "$1 = [7, 2]",
])("shows %s", (line) => {
  expect(session).toContain(`\n${line}\n`);
});

test("the compiler's temporaries are hidden", () => {
  expect(session).not.toMatch(/^_\w+ = /m);
});
