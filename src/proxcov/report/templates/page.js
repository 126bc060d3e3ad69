// A table that fits the page needs no box to scroll in. Its head then sticks under the contents.
function fitTables() {
  for (const box of document.querySelectorAll(".scroll")) {
    box.classList.toggle("fits", box.firstElementChild.offsetWidth <= box.offsetWidth);
    pinLabels(box);
  }
}

// While a table scrolls sideways, its row labels stay, as far as they leave room for the numbers.
function pinLabels(box) {
  const labels = [...box.querySelectorAll(".label")];
  for (const cell of labels) cell.classList.remove("pinned");
  const places = labels.map((cell) => [cell, cell.offsetLeft, cell.offsetWidth]);
  for (const [cell, left, width] of places) {
    cell.style.left = `${left}px`;
    cell.classList.toggle("pinned", left + width <= 0.6 * box.offsetWidth);
  }
}
addEventListener("resize", fitTables);
fitTables();

const contents = document.querySelector("nav details");
document.addEventListener("click", (event) => {
  if (!event.target.closest("nav summary")) contents.open = false;
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") contents.open = false;
});
