// The page is whole without this script, which adds picking, sorting and downloading.
(() => {
  "use strict";
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const button = (action, ...content) => {
    const made = Object.assign(document.createElement("button"), { type: "button", onclick: action });
    made.append(...content);
    return made;
  };

  const pickers = all(".picker");
  function showPicked() {
    const unpicked = pickers.map(picker => {
      const boxes = all("input", picker), off = new Set(boxes.filter(box => !box.checked).map(box => box.value));
      picker.querySelector(".count").textContent = off.size ? `${boxes.length - off.size} of ${boxes.length}` : `all ${boxes.length}`;
      return item => off.has(item.dataset[picker.dataset.key]);
    });
    for (const item of all("[data-model], [data-procedure]")) item.hidden = unpicked.some(isOff => isOff(item));

    // A reader who has picked one model wants to see it.
    if (all("[data-key=model] input:checked").length === 1) for (const panel of all("details.panel[data-model]:not([hidden])")) panel.open = true;
  }
  for (const picker of pickers) {
    const boxes = all("input", picker);
    const pick = chosen => { boxes.forEach((box, place) => box.checked = chosen(place)); showPicked(); };
    picker.onchange = showPicked;
    picker.querySelector(".all").onclick = () => pick(() => true);
    all(".only", picker).forEach((only, own) => only.onclick = () => pick(place => place === own));
    picker.onkeydown = event => { if (event.key === "Escape") { picker.open = false; picker.querySelector("summary").focus(); } };
    document.addEventListener("click", event => { if (!picker.contains(event.target)) picker.open = false; });
  }
  for (const toolbar of all(".toolbar")) toolbar.hidden = false;
  showPicked();

  const textOf = cell => (cell.firstChild?.nodeType === Node.TEXT_NODE ? cell.firstChild.data : "").trim();
  const numberOf = cell => parseFloat(cell.dataset.value ?? textOf(cell).replace(/[,<>]/g, "").replace("−", "-"));
  function sort(table, heading) {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1, words = heading.classList.contains("words");
    for (const other of all("[aria-sort]", table)) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = table.tBodies[0];
    body.append(...[...body.rows].sort((first, second) => {
      const [a, b] = [first, second].map(row => row.cells[heading.cellIndex]), [x, y] = [a, b].map(numberOf);
      if (words) return sign * textOf(a).localeCompare(textOf(b), "en", { numeric: true });
      return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : sign * (x - y);
    }));
  }

  // A spreadsheet would run text that starts like a formula.
  function field(text) {
    const safe = /^[=+\-@\t\r]/.test(text) && !/^[-+]?[\d.,]+(e[-+]?\d+)?%?$/i.test(text) ? "'" + text : text;
    return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }
  function download(table, title) {
    const rows = [...table.tBodies[0].rows].filter(row => !row.hidden);
    const columns = [...table.tHead.rows[0].cells].flatMap((heading, place) => {
      const unit = heading.querySelector("small"), name = heading.querySelector("span").textContent, cells = rows.map(row => row.cells[place]);
      const figures = [unit ? `${name} (${unit.textContent})` : name, ...cells.map(cell => cell.dataset.value ?? textOf(cell).replace(/^–$/, ""))];
      const errors = [`${name}, Monte Carlo error`, ...cells.map(cell => cell.dataset.error ?? "")];
      const verdicts = [`${name}, met`, ...cells.map(cell => String(cell.classList.contains("pass")))];
      return [figures, ...cells.some(cell => cell.dataset.error) ? [errors] : [], ...cells.some(cell => cell.matches("[data-value]:is(.pass, .fail)")) ? [verdicts] : []];
    });
    const csv = columns[0].map((_, line) => columns.map(column => field(column[line])).join(",") + "\r\n").join("");
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff" + csv], { type: "text/csv" }));
    link.download = (title.toLowerCase().replace(/[^\p{L}\d]+/gu, "-").replace(/^-|-$/g, "").slice(0, 100) || "table") + ".csv";
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  for (const figure of all("figure.table")) {
    const table = figure.querySelector("table"), caption = figure.querySelector("figcaption"), small = figure.classList.contains("small");
    const title = [small ? figure.closest("section").id : "", figure.closest("[data-model]")?.dataset.model, caption.textContent].filter(Boolean).join(" ");
    const save = button(() => download(table, title), "Download CSV");
    save.setAttribute("aria-label", `Download CSV: ${title}`);
    caption.append(save);
    if (small || table.tBodies[0].rows.length < 2) continue;
    for (const heading of all("thead th", table).filter(one => one.textContent)) heading.prepend(button(() => sort(table, heading), heading.querySelector("span")));
  }
})();
