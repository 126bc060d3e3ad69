// The pop-up on a printed value. Without scripts, that value is a link to its row of the scorecard.
const detail = document.getElementById("detail");
const GAP = 6;
let opener = null;

function openDetail(link) {
  closeDetail();
  opener = link;
  link.setAttribute("aria-expanded", "true");
  const row = document.getElementById(link.hash.slice(1));
  detail.lastElementChild.replaceChildren(...row.cloneNode(true).childNodes);
  detail.hidden = false;
  placeDetail();
}

// Below the printed value or above ours, so that it hides neither.
function placeDetail() {
  if (!opener) return;
  const number = opener.getBoundingClientRect();
  const top = opener.closest("tr").previousElementSibling.getBoundingClientRect().top;
  const above = top - document.querySelector("nav").offsetHeight - 2 * GAP;
  const below = innerHeight - number.bottom - 2 * GAP;
  detail.style.maxHeight = `${Math.max(above, below)}px`;
  const { offsetWidth: width, offsetHeight: height } = detail;
  const rightmost = document.documentElement.clientWidth - width - GAP;
  detail.style.left = `${Math.max(GAP, Math.min(number.left - width / 2, rightmost))}px`;
  detail.style.top = `${height <= below ? number.bottom + GAP : top - GAP - height}px`;
}

function closeDetail() {
  opener?.removeAttribute("aria-expanded");
  opener = null;
  detail.hidden = true;
}

function returnToNumber() {
  opener?.focus({ preventScroll: true });
  closeDetail();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest(".judged");
  if (link) {
    event.preventDefault();
    openDetail(link);
  } else if (event.target.closest("#detail button")) returnToNumber();
  else if (!detail.contains(event.target) || event.target.closest("a")) closeDetail();
});
document.addEventListener("focusin", (event) => {
  if (event.target.matches(".judged:focus-visible")) openDetail(event.target);
  else if (!detail.contains(event.target)) closeDetail();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") returnToNumber();
});
document.addEventListener("scroll", placeDetail, true);
addEventListener("resize", placeDetail);
