// The scorecard's filter. Its state is the query of the page's address.
const filter = document.getElementById("filter");
const MENUS = ["paper", "verdict", "setting"];

// Lower-case words, numbers in one spelling, and "=". So "n=300" is "n = 300", and 1e-08 is 1e-8.
function tokens(text) {
  const found = text.toLowerCase().match(/\d+(\.\d+)?(e[-+]?\d+)?|\p{L}[\p{L}\d]*|=/gu) ?? [];
  return found.map((token) => (/^\d/.test(token) ? String(Number(token)) : token));
}
const spelled = (text) => tokens(text).join(" ");

// A row's labels name its paper, its item, its verdict and its setting.
const rows = [...document.querySelectorAll("#rows > li")].map((element) => {
  const { words, ...labels } = element.dataset;
  return {
    element,
    text: ` ${spelled(`${element.textContent} ${words}`)} `,
    labels: Object.values(labels).flatMap((x) => x.split(/[|,()]/)).map(spelled),
  };
});
const LABELS = new Set(rows.flatMap((row) => row.labels));

// A label matches only as a label: "reproduced" finds no row that is "not reproduced".
// Words in quotes, "n = 300" and "model 2" are phrases. Any other word must occur whole.
function conditions(query) {
  const hasPhrase = (phrase) => (row) => !phrase || row.text.includes(` ${phrase} `);
  return query.split(/["“”]/).flatMap((piece, position) => {
    if (position % 2) return [hasPhrase(spelled(piece))];
    const words = tokens(piece);
    const found = [];
    while (words.length) {
      const labelLength = words.findLastIndex((_, k) => LABELS.has(words.slice(0, k + 1).join(" "))) + 1;
      const isNumbered = /^(table|fig|section|theorem|model)$/.test(words[0]);
      const term = words.splice(0, labelLength || (words[1] === "=" ? 3 : isNumbered ? 2 : 1)).join(" ");
      found.push(labelLength ? (row) => row.labels.includes(term) : hasPhrase(term));
    }
    return found;
  });
}

function showRows() {
  const wanted = conditions(filter.words.value);
  for (const name of MENUS.filter((name) => filter[name].value)) {
    wanted.push((row) => row.element.dataset[name].split("|").includes(filter[name].value));
  }
  if (!filter.others.checked) wanted.push((row) => row.element.id);
  for (const row of rows) row.element.hidden = !wanted.every((holds) => holds(row));
  const count = rows.filter((row) => !row.element.hidden).length;
  document.getElementById("count").value = `${count} row${count === 1 ? "" : "s"}`;
  const address = new URL("#scorecard", location.href);
  address.search = new URLSearchParams([...new FormData(filter)].filter(([, value]) => value));
  return (document.getElementById("view").href = address.href);
}

let isTyping = false; // a search is one step of the history, however many keys it takes
filter.addEventListener("input", (event) => {
  const isSearch = event.target === filter.words;
  history[isTyping && isSearch ? "replaceState" : "pushState"](null, "", showRows());
  isTyping = isSearch;
});
filter.addEventListener("submit", (event) => event.preventDefault());

function readAddress() {
  const query = new URLSearchParams(location.search);
  for (const name of ["words", ...MENUS]) filter[name].value = query.get(name) ?? "";
  filter.others.checked = query.has("others");
  isTyping = false;
  showRows();
}
addEventListener("popstate", readAddress);
addEventListener("pageshow", readAddress);
