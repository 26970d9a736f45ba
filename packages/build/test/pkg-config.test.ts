import { createFolder, writeFiles } from "@nexacore/testkit";
import { expect, test, vi } from "vitest";
import { askPkgConfig } from "../src/toolchain/pkg-config.ts";

const described = (libs, requires = "") =>
  `Name: x\nDescription: x\nVersion: 1\nRequires: ${requires}\nLibs: ${libs}\n`;

test("a kept answer gives way to any change in what pkg-config reads", async () => {
  const [first, second] = [createFolder(), createFolder()];
  vi.stubEnv("PKG_CONFIG_PATH", `${first}:${second}`);
  const linkFlags = async () => (await askPkgConfig("nxtea"))?.link.join(" ");
  expect(await linkFlags()).toBeUndefined();
  writeFiles(second, {
    "nxtea.pc": described("-ltea", "nxleaf"),
    "nxleaf.pc": described("-lleaf"),
  });
  expect([await linkFlags(), await linkFlags()]).toEqual(["-ltea -lleaf", "-ltea -lleaf"]);
  writeFiles(second, { "nxleaf.pc": described("-lgreen") });
  expect(await linkFlags()).toBe("-ltea -lgreen");
  writeFiles(first, { "nxtea.pc": described("-lnearer") });
  expect(await linkFlags()).toBe("-lnearer");
  vi.stubEnv("PKG_CONFIG_PATH", second);
  expect(await linkFlags()).toBe("-ltea -lgreen");
});
