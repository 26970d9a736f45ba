import { WebSocketServer } from "ws";

new WebSocketServer({ host: "127.0.0.1", port: Number(process.env.PORT) }).on(
  "connection",
  (socket) => {
    socket.on("message", (data, binary) => socket.send(data, { binary }));
    socket.on("error", () => {});
  },
);
