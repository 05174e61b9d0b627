
// The server holds every choice and draws every part. This sends each change, and puts the parts in place.
(() => {
  "use strict";
  const byId = id => document.getElementById(id), all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const make = (tag, properties, ...content) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...content);
    return made;
  };
  const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
  const answer = byId("answer");

  // Changes go one at a time and in order. While a slider moves, only its latest value waits.
  const waiting = [];
  let sending = null, sentRevision = 0, shown = { version: -1, revision: -1, answerId: -1 }, whenAnswered = () => {};
  const isSettled = () => !sending && shown.revision >= sentRevision;
  const post = change => fetch("change", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(change), keepalive: true });

  function send(change) {
    const last = waiting.at(-1);
    if (change.isSlid && last?.isSlid && last.key === change.key) waiting.pop();
    waiting.push(change);
    answer.setAttribute("aria-busy", true);
    sending ??= drain();
  }

  async function drain() {
    try {
      while (waiting.length > 0) {
        const change = waiting.shift(), answered = new Promise(resolve => whenAnswered = resolve), response = await post(change);
        if (response.ok) sentRevision = await response.json();

        // A change cancels the work before it, so a dragged slider gives each answer a moment to come.
        if (change.isSlid && waiting.length > 0) await Promise.race([answered, pause(200)]);
      }
    } catch {
      waiting.length = 0;
      byId("lost").hidden = false;
    }
    sending = null;
    showControls();
  }

  const changeOf = (control, text) => ({ kind: control.dataset.kind, key: control.dataset.key ?? "", text, isSlid: control.type === "range" });
  const typing = new Set();
  document.addEventListener("input", ({ target }) => {
    if (target.type === "text") typing.add(target);
    if (target.type !== "range" || !target.dataset.kind) return;
    const box = target.nextElementSibling;
    box.value = target.value.replace(".", document.body.dataset.sample.at(-2));
    typing.delete(box);
    send(changeOf(target, target.value));
  });
  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.kind || target.type === "range") return;
    typing.delete(target);
    send(changeOf(target, target.type === "checkbox" ? (target.checked ? "on" : "") : target.value));
  });
  document.addEventListener("focusout", ({ target }) => typing.delete(target));
  document.addEventListener("click", async event => {
    const control = event.target.closest("button[data-kind]"), link = event.target.closest("header a[download]");
    if (control) send(changeOf(control, control.value));

    // A number typed just before is part of what is kept.
    if (!link || !sending) return;
    event.preventDefault();
    await sending;
    link.click();
  });
  let pinning = false;
  document.addEventListener("submit", event => {
    event.preventDefault();
    pinning = true;
    send(changeOf(event.target, byId("pin").value));
  });
  window.addEventListener("pagehide", () => waiting.splice(0).forEach(post));

  // Elements stay where they can, so that a slider keeps the focus and the pointer.
  function patch(old, fresh) {
    if (old.nodeName !== fresh.nodeName || old.id !== fresh.id || old.nodeName === "svg") return old.replaceWith(fresh);
    if (old.nodeType !== Node.ELEMENT_NODE) return void (old.data === fresh.data || (old.data = fresh.data));
    const chosen = fresh.value;
    for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
      if (name === "open" || old.getAttribute(name) === fresh.getAttribute(name)) continue;
      if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
      else old.removeAttribute(name);
    }
    const olds = [...old.childNodes], freshes = [...fresh.childNodes];
    freshes.forEach((child, place) => olds[place] ? patch(olds[place], child) : old.append(child));
    olds.slice(freshes.length).forEach(child => child.remove());
    if (old.type === "checkbox") old.checked = fresh.checked;
    else if (old.matches(":is(input, select)[data-kind]") && !typing.has(old) && old.value !== chosen) old.value = chosen;
  }

  // Not while changes are on their way, when the server's values are older than those on the page.
  function showControls() {
    if (!isSettled() || !shown.controls) return;
    const parts = make("template", { innerHTML: shown.controls }).content;
    for (const part of [...parts.children]) patch(byId(part.id), part);
    if (byId("more").querySelector(".problem:not(:empty)")) byId("more").open = true;
    if (pinning && !byId("pin-problem").textContent) byId("pin").value = "";
    pinning = false;
    answer.setAttribute("aria-busy", !shown.isAnswered);
    answer.dataset.state = shown.isAnswered && shown.isFinal ? "final" : "working";
  }

  let month = 0;
  function showAnswer(html) {
    const focused = document.activeElement?.id, open = all("details", answer).map(details => details.open);
    answer.innerHTML = html;
    all("details", answer).forEach((details, place) => details.open = open[place] ?? false);
    if (byId("month")) followMonths();
    answer.dispatchEvent(new Event("redrawn", { bubbles: true }));
    if (focused && answer.contains(byId(focused))) byId(focused).focus();
  }

  function followMonths() {
    const slider = byId("month"), rows = all("#story tbody tr"), headings = all("#story thead th");
    const serial = title => 12 * parseInt(title) + (Number(title.split("-")[1] ?? 1) - 1), first = serial(rows[0].cells[0].textContent);
    const errorIn = row => row.querySelector("[class*=type-]")?.className ?? "";

    // A chart's first and last stops give the scale of its months.
    const cursors = all("#story svg[data-values]").flatMap(svg => {
      const stops = JSON.parse(svg.dataset.values).slice(1), [start, end] = [stops[0], stops.at(-1)];
      if (stops.length < 2) return [];
      const line = svg.appendChild(document.createElementNS(svg.namespaceURI, "line"));
      const scale = (end[0] - start[0]) / (serial(end[2]) - serial(start[2]));
      return [() => {
        const x = start[0] + scale * (first + month - serial(start[2]));
        for (const [name, value] of Object.entries({ class: "now", x1: x, x2: x, y1: 4, y2: svg.viewBox.baseVal.height - 42 })) line.setAttribute(name, value);
      }];
    });
    function show(place) {
      slider.value = month = Math.min(place, rows.length - 1);
      slider.setAttribute("aria-valuetext", rows[month].cells[0].textContent);
      rows.forEach((row, own) => own === month ? row.setAttribute("aria-current", "true") : row.removeAttribute("aria-current"));
      const notes = (...cells) => cells.map(cell => cell.querySelector("small")?.textContent).filter(Boolean).join("; ");
      byId("card").replaceChildren(...[...rows[month].cells].map((cell, column) => make("div", { className: cell.className.replace("words", "") },
        make("dt", {}, headings[column].querySelector("span").textContent),
        make("dd", {}, make("b", {}, cell.firstChild.data), notes(headings[column], cell)))));
      cursors.forEach(draw => draw());
    }
    slider.max = rows.length - 1;
    slider.oninput = () => show(Number(slider.value));
    const starts = rows.flatMap((row, place) => errorIn(row) && (place === 0 || errorIn(rows[place - 1]) !== errorIn(row)) ? [place] : []);
    byId("next-error").disabled = starts.length === 0;
    byId("next-error").onclick = () => show(starts.find(place => place > month) ?? starts[0]);
    show(month);
  }

  async function watch() {
    for (;;) {
      const response = await fetch(`view?after=${shown.version}&answer=${shown.answerId}`);
      if (!response.ok) throw new Error(await response.text());
      shown = await response.json();
      if (shown.language !== document.documentElement.lang) return location.reload();
      if (shown.answer !== null) showAnswer(shown.answer);
      if (shown.isAnswered) whenAnswered();
      if (!isSettled() && sending) patch(document.querySelector(".diagram") ?? make("p"), make("template", { innerHTML: shown.controls }).content.querySelector(".diagram"));
      showControls();
    }
  }
  let leaving = false;
  window.addEventListener("beforeunload", () => { leaving = true; setTimeout(() => leaving = false, 1000); });
  watch().catch(() => byId("lost").hidden = leaving);
})();
