import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Keeps the tests out of the user's own cache, and removes their folders afterwards. */
export default function setUp() {
  const scratch = mkdtempSync(join(tmpdir(), "nexacore-run-"));
  process.env.NEXACORE_TEST_SCRATCH = scratch;
  // This one outlives the run, so that the C runtime is not compiled for each.
  process.env.NEXACORE_CACHE_DIR = join(tmpdir(), `nexacore-test-cache-${process.getuid?.()}`);
  process.env.NEXACORE_WERROR = "1";
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
