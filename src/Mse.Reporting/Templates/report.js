// The page is whole without this script, which adds picking procedures, reading charts, sorting and downloading.
(() => {
  "use strict";
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const button = (action, ...content) => {
    const made = Object.assign(document.createElement("button"), { type: "button", onclick: action });
    made.append(...content);
    return made;
  };

  const words = { sample: "1,234.5", download: "Download CSV", error: "Monte Carlo error", met: "met", hint: "The arrow keys show the values.", ...document.body.dataset };

  const pickers = all(".picker");
  function showPicked() {
    const unpicked = pickers.map(picker => {
      const boxes = all("input", picker), off = new Set(boxes.filter(box => !box.checked).map(box => box.value));
      picker.querySelector(".count").textContent = `${boxes.length - off.size}/${boxes.length}`;
      return item => off.has(item.dataset[picker.dataset.key]);
    });
    for (const item of all("[data-model], [data-procedure]")) item.hidden = unpicked.some(isOff => isOff(item));

    // A rule's lines are known by its colour.
    const colours = all("input[data-colour]:not(:checked)").map(box => box.dataset.colour).filter(Boolean);
    for (const mark of all(":is(#futures, #more-futures, #kobe) svg :is(path, g)")) {
      const isOff = colours.some(colour => ["fill", "stroke"].some(paint => mark.getAttribute(paint)?.startsWith(colour)));
      mark.style.visibility = isOff ? "hidden" : "";
    }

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
  for (const control of all(".toolbar, .toolbar > *")) control.hidden = false;
  showPicked();
  for (const print of all("button.print")) print.onclick = () => { document.body.classList.add("brief-only"); window.print(); };
  window.addEventListener("afterprint", () => document.body.classList.remove("brief-only"));

  // A chart holds its names, and then its stops: x and y in its own pixels or null, a title, and a value for each name.
  function makeReadable(svg) {
    const figure = svg.parentElement, tip = Object.assign(document.createElement("div"), { className: "reading" });
    const dot = Object.assign(document.createElement("div"), { className: "cursor", hidden: true });
    let names, stops, shown = 0;
    const load = () => stops ?? ([names, ...stops] = JSON.parse(svg.dataset.values), stops);
    function show(place) {
      shown = Math.max(0, Math.min(load().length - 1, place));
      const [x, y, title, ...values] = stops[shown], box = svg.getBoundingClientRect(), frame = figure.getBoundingClientRect();
      const scale = box.width / svg.viewBox.baseVal.width, left = x === null ? box.width / 2 : x * scale, top = box.top - frame.top + (y ?? 0) * scale;
      const lines = names.flatMap((name, own) => values[own] ? [Object.assign(document.createElement("div"), { textContent: `${name}: ${values[own]}` })] : []);
      tip.replaceChildren(Object.assign(document.createElement("b"), { textContent: title }), ...lines);
      const beside = left > box.width / 2 ? left - tip.offsetWidth - 12 : left + 12;
      Object.assign(tip.style, { left: `${Math.max(0, Math.min(box.width - tip.offsetWidth, beside))}px`, top: `${top + 10}px` });
      Object.assign(dot.style, { left: `${left}px`, top: `${top}px`, height: y === null ? `${box.height - 40 * scale}px` : "" });
      dot.classList.toggle("line", y === null);
      dot.hidden = x === null;
    }
    const hide = () => { tip.replaceChildren(); dot.hidden = true; };
    svg.onpointermove = svg.onpointerdown = event => {
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
      const gaps = load().map(([x, y]) => Math.hypot((x ?? at.x) - at.x, (y ?? at.y) - at.y));
      show(gaps.indexOf(Math.min(...gaps)));
    };
    svg.onpointerleave = event => { if (event.pointerType === "mouse") hide(); };
    svg.addEventListener("focus", () => show(shown));
    svg.addEventListener("blur", hide);
    svg.onkeydown = event => {
      const next = { ArrowRight: shown + 1, ArrowDown: shown + 1, ArrowLeft: shown - 1, ArrowUp: shown - 1, Home: 0, End: Infinity }[event.key];
      if (event.key === "Escape") hide();
      if (next === undefined) return;
      event.preventDefault();
      show(next);
    };
    svg.setAttribute("tabindex", "0");
    svg.setAttribute("aria-description", words.hint);
    tip.setAttribute("role", "status");
    figure.append(dot, tip);
  }

  const textOf = cell => (cell.firstChild?.nodeType === Node.TEXT_NODE ? cell.firstChild.data : "").trim();
  const plain = text => text.replaceAll(words.sample[1], "").replace(words.sample.at(-2), ".").replace("−", "-");
  const numberOf = cell => parseFloat(cell.dataset.value ?? plain(textOf(cell)).replace(/[<>]/g, ""));
  function sort(table, heading) {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1, isWords = heading.classList.contains("words");
    for (const other of all("[aria-sort]", table)) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = table.tBodies[0];
    body.append(...[...body.rows].sort((first, second) => {
      const [a, b] = [first, second].map(row => row.cells[heading.cellIndex]), [x, y] = [a, b].map(numberOf);
      if (isWords) return sign * textOf(a).localeCompare(textOf(b), undefined, { numeric: true });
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
      const errors = [`${name}, ${words.error}`, ...cells.map(cell => cell.dataset.error ?? "")];
      const verdicts = [`${name}, ${words.met}`, ...cells.map(cell => String(cell.classList.contains("pass")))];
      return [figures, ...cells.some(cell => cell.dataset.error) ? [errors] : [], ...cells.some(cell => cell.matches("[data-value]:is(.pass, .fail)")) ? [verdicts] : []];
    });
    const csv = columns[0].map((_, line) => columns.map(column => field(column[line])).join(",") + "\r\n").join("");
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff" + csv], { type: "text/csv" }));
    link.download = (title.toLowerCase().replace(/[^\p{L}\d]+/gu, "-").replace(/^-|-$/g, "").slice(0, 100) || "table") + ".csv";
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  function makeSortable(figure) {
    const table = figure.querySelector("table"), caption = figure.querySelector("figcaption"), small = figure.classList.contains("small");
    const title = [small ? figure.closest("section").id : "", figure.closest("[data-model]")?.dataset.model, caption.textContent].filter(Boolean).join(" ");
    const save = button(() => download(table, title), words.download);
    save.setAttribute("aria-label", `${words.download}: ${title}`);
    caption.append(save);
    if (small || table.tBodies[0].rows.length < 2) return;
    for (const heading of all("thead th", table).filter(one => one.textContent)) heading.prepend(button(() => sort(table, heading), heading.querySelector("span")));
  }

  function enliven(root) {
    all("svg[data-values]", root).forEach(makeReadable);
    all("figure.table", root).forEach(makeSortable);
  }
  enliven(document);
  document.addEventListener("redrawn", event => enliven(event.target));
})();
