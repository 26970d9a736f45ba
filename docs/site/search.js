// The search box of the pages that `nexacore doc` writes.

const MAX_RESULTS = 50;

const box = document.getElementById("search");
const results = document.getElementById("results");
const main = document.querySelector("main");

box.addEventListener("input", showResults);
box.addEventListener("keydown", ({ key }) => {
  if (key === "Enter") results.querySelector("a")?.click();
  if (key === "Escape") clear();
});
// A result on this same page loads nothing, so the page must come back by itself.
results.addEventListener("click", ({ target }) => target.closest("a") && clear());
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === box) return;
  event.preventDefault();
  box.focus();
});

function clear() {
  box.value = "";
  showResults();
}

function showResults() {
  const query = box.value.trim().toLowerCase();
  results.hidden = query === "";
  main.hidden = !results.hidden;
  const found = globalThis.searchIndex
    .map((entry) => ({ entry, rank: rank(entry, query) }))
    .filter((each) => each.rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_RESULTS);
  const rows = found.map(({ entry }) => row(entry));
  results.replaceChildren(...(rows.length > 0 ? rows : [element("li", "Nothing matches.")]));
}

/** Lower is better, and -1 is no match. */
function rank([name, module, , summary], query) {
  const full = `${module}.${name}`.toLowerCase();
  const last = full.slice(full.lastIndexOf(".") + 1);
  const everything = `${full} ${summary.toLowerCase()}`;
  return [
    `.${full}`.endsWith(`.${query}`),
    last.startsWith(query),
    full.includes(query),
    query.split(/\s+/).every((word) => everything.includes(word)),
  ].indexOf(true);
}

function row([name, module, address, summary]) {
  const link = element("a", name);
  link.href = document.documentElement.dataset.root + address;
  const item = element("li", "");
  item.append(link, element("small", module), element("p", summary));
  return item;
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}
