// A set's instances are kept as text until they are opened, so that a large report loads quickly.
function fill(details) {
  const source = details.querySelector("script");
  if (source) source.outerHTML = source.textContent;
}

function goTo(hash) {
  const target = hash && document.getElementById(hash.slice(1));
  if (target && target.tagName === "DETAILS") {
    fill(target);
    target.open = true;
    target.scrollIntoView();
  }
}

// Cells without a figure come last in either direction.
function sortBy(heading) {
  const column = [...heading.parentNode.children].indexOf(heading);
  const table = heading.closest("table"), body = table.tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const isText = heading.classList.contains("text");
  const compareTexts = new Intl.Collator(undefined, { numeric: true }).compare;
  const rows = [...body.rows].map(row => {
    const text = row.cells[column].textContent;
    return { row, text, value: text === "inf" ? Infinity : parseFloat(text) };
  });
  rows.sort((a, b) => isText ? sign * compareTexts(a.text, b.text)
    : isNaN(a.value) - isNaN(b.value) || sign * (a.value - b.value) || 0);
  const sorted = document.createElement("tbody");
  body.replaceChildren();
  for (const { row } of rows) sorted.append(row);
  body.replaceWith(sorted);
  for (const other of table.querySelectorAll("th")) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

document.addEventListener("click", ({ target }) => {
  if (target.closest("th")?.querySelector("button")) {
    sortBy(target.closest("th"));
  } else if (target.matches("button.more")) {
    target.previousElementSibling.classList.remove("short");
    target.remove();
  } else if (target.matches("a")) {
    goTo(target.hash);
  }
});
document.addEventListener("toggle", ({ target }) => fill(target), true);
addEventListener("hashchange", () => goTo(location.hash));
goTo(location.hash);
