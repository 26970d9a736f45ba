// The tests that are written in NexaCore, and the chat example from the outside.

import { on, once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildPath, createFolder, nexacore, REPOSITORY, start } from "@nexacore/testkit";
import { expect, test } from "vitest";
import { WebSocket } from "ws";
import { SERVICE, Service } from "./support.ts";

const chat = createFolder();
cpSync(join(REPOSITORY, "examples", "chat"), chat, { recursive: true });

test.each([
  ["web.testing and the checks of routes", SERVICE, 13],
  ["examples/chat", chat, 5],
])("the tests of %s pass", async (_, folder, count) => {
  const { status, stdout, stderr } = await nexacore(["test", folder]);
  expect(stdout + stderr).toContain(`${count} passed`);
  expect(status, stdout + stderr).toBe(0);
});

test("two people chat", async () => {
  const server = await new Service().watch(
    start(await buildPath(chat), [], { cwd: chat, env: { PORT: "0" } }),
  );
  const enter = (name: string) => {
    const socket = new WebSocket(`ws://127.0.0.1:${server.port}/rooms/tea?name=${name}`);
    const messages = on(socket, "message");
    return { socket, hear: async () => JSON.parse((await messages.next()).value[0]) };
  };
  expect(await server.text("/")).toContain("<title>Chat</title>");

  const ada = enter("Ada");
  expect(await ada.hear()).toEqual({ joined: { name: "Ada" } });
  ada.socket.send("<b>hello</b>");
  const said = { said: { name: "Ada", text: "<b>hello</b>" } };
  expect(await ada.hear()).toEqual(said);

  const bo = enter("Bo");
  const joined = { joined: { name: "Bo" } };
  expect([await bo.hear(), await bo.hear(), await ada.hear()]).toEqual([said, joined, joined]);
  expect((await once(enter("Bo").socket, "close"))[0]).toBe(4409);
  expect(await server.json("/rooms")).toEqual({ tea: ["Ada", "Bo"] });

  bo.socket.terminate();
  expect(await ada.hear()).toEqual({ left: { name: "Bo" } });
  await server.stop();
});
