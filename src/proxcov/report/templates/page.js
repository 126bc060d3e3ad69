// A table that fits the page needs no box to scroll in. Its head then sticks under the contents.
function fitTables() {
  for (const box of document.querySelectorAll(".scroll")) {
    box.classList.toggle("fits", box.firstElementChild.offsetWidth <= box.offsetWidth);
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
