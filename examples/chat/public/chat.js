const [enter, speak, lines] = ["enter", "speak", "lines"].map((id) => document.getElementById(id));
let socket;

function show(text) {
  const line = lines.appendChild(document.createElement("li"));
  line.textContent = text;
  line.scrollIntoView();
}

function describe({ joined, said, left }) {
  if (said) return `${said.name}: ${said.text}`;
  return joined ? `${joined.name} joined` : `${left.name} left`;
}

function setConnected(isConnected) {
  enter.hidden = isConnected;
  speak.hidden = !isConnected;
}

enter.addEventListener("submit", (event) => {
  event.preventDefault();
  const [room, name] = [enter.room.value, enter.visitor.value].map(encodeURIComponent);
  socket = new WebSocket(`${location.origin.replace("http", "ws")}/rooms/${room}?name=${name}`);
  socket.addEventListener("open", () => setConnected(true));
  socket.addEventListener("message", ({ data }) => show(describe(JSON.parse(data))));
  socket.addEventListener("close", ({ reason }) => {
    setConnected(false);
    show(`Disconnected. ${reason}`);
  });
});

speak.addEventListener("submit", (event) => {
  event.preventDefault();
  socket.send(speak.line.value);
  speak.reset();
});
