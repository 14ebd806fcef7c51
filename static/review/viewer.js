/* Draws an extract, for the page and for the review file alike.
 *
 * An extract may come from a stranger. Its texts become text nodes, never markup or addresses, and
 * its positions may point nowhere. */

globalThis.showExtract = (() => {
  "use strict";

  const SEVERITIES = new Map([
    ["Info", { rank: 1, name: "note" }],
    ["Warning", { rank: 2, name: "warning" }],
    ["Error", { rank: 3, name: "error" }],
  ]);
  const SEVERITY_CHOICES = ["Everything", "With problems", "Warnings and errors", "Errors only"];
  const FINDINGS_PER_PAGE = 10;
  const INDIVIDUALS_PER_PAGE = 50;
  /** Some hundred sheets of paper; a browser hangs on many more. */
  const PRINTED_ROWS = 5000;
  const CLASSES_ON_ROW = 12;
  const DETAIL_ROWS = 1000;
  const MAX_INDENT = 8;
  /** For labels that are repeated, by which a small extract could fill the memory. */
  const LABEL_LENGTH = 500;

  const number = (value) => value.toLocaleString("en");
  const shortened = (text) => text.slice(0, LABEL_LENGTH) + (text.length > LABEL_LENGTH ? "…" : "");
  const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;

  /** Children that are no nodes become text; empty ones are left out. */
  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    for (const child of children.flat()) if (child) made.append(child);
    return made;
  }

  const span = (className, ...children) => element("span", { className }, ...children);
  const paragraph = (className, ...children) => element("p", { className }, ...children);
  const button = (className, onclick, ...children) =>
    element("button", { type: "button", className, onclick }, ...children);

  function firstOf(items, limit, draw) {
    const more = items.length > limit && span("aside", ` and ${number(items.length - limit)} more`);
    return [...items.slice(0, limit).map(draw), more];
  }

  function placeText(place) {
    return place && span("place", place.line ? `${place.file}:${place.line}` : place.file);
  }

  const isAccepted = (finding) => Boolean(finding.mark) && !finding.mark.is_reopened;
  const isOpen = (finding) => !isAccepted(finding) && finding.novelty !== "Fixed";
  const severityOf = (finding) => SEVERITIES.get(finding.severity);
  const rankOf = (finding) => (isOpen(finding) ? severityOf(finding).rank : 0);
  const lowercase = (...texts) => texts.flat().join("\n").toLowerCase();

  /** Joins what the extract refers to by position. */
  function resolve(extract) {
    const classes = extract.classes.map(({ label }) => ({
      label: shortened(label),
      text: lowercase(label),
      size: 0,
    }));
    const known = (positions) => [...new Set(positions)].map((at) => classes[at]).filter(Boolean);
    const individuals = extract.individuals.map((it) => {
      const reasons = it.inferred.filter((reason) => classes[reason.class]);
      const [asserted, general] = [known(it.asserted), known(it.general)];
      const inferred = reasons.map(({ class: at, why }) => ({ class: classes[at], why }));
      const shown = [...asserted, ...inferred.map((reason) => reason.class)];
      const text = lowercase(it.label, it.id.split(/[#/:]/).pop());
      return { ...it, asserted, inferred, general, shown, text, findings: [], rank: 0 };
    });
    for (const individual of individuals) {
      for (const kind of [...individual.shown, ...individual.general]) kind.size += 1;
      for (const reason of individual.inferred) {
        if (reason.why.length > 0) reason.class.example ??= individual;
      }
    }
    const findings = extract.findings.map((it) => {
      const { about, property, value, message, rule, code, mark, novelty } = it;
      const remarks = [novelty, isAccepted(it) ? "accepted" : "", mark?.comment, mark?.author];
      const text = lowercase(about, property, value, message, rule, code, remarks, it.comments);
      return { causes: [], ...it, individual: individuals[it.individual], text };
    });
    for (const { individual, below, members } of extract.assemblies ?? []) {
      const troubled = members.map((at) => individuals[at]).filter(Boolean);
      if (individuals[individual]) Object.assign(individuals[individual], { below, troubled });
    }
    for (const finding of findings.filter((it) => it.individual)) {
      finding.individual.findings.push(finding);
      finding.individual.rank = Math.max(finding.individual.rank, rankOf(finding));
    }
    return { classes, individuals, findings, selected: individuals[extract.selected] };
  }

  function matching(model, { text, kind, rank }) {
    const needle = text.trim().toLowerCase();
    // A plain word would match every identifier by its namespace.
    const isPartOfId = /[/#:.]/.test(needle);
    const classes = new Set(model.classes.filter((it) => it.text.includes(needle)));
    const isWithin = (it) => !kind || it.shown.includes(kind) || it.general.includes(kind);
    const holdsText = (it) =>
      it.text.includes(needle) ||
      it.shown.some((shown) => classes.has(shown)) ||
      (isPartOfId && it.id.toLowerCase().includes(needle));
    const within = new Set(model.individuals.filter(isWithin));
    const named = new Set([...within].filter(holdsText));
    const findings = model.findings.filter(
      (it) =>
        rankOf(it) >= rank &&
        (!kind || within.has(it.individual)) &&
        (named.has(it.individual) || it.text.includes(needle)),
    );
    const flagged = new Set(findings.map((it) => it.individual));
    const isWanted = (it) => flagged.has(it) || (rank === 0 && named.has(it));
    return { findings, individuals: model.individuals.filter(isWanted) };
  }

  function markText({ comment, author, date, is_reopened }) {
    const start = is_reopened ? "Reopened, since the value changed; was accepted" : "Accepted";
    const parts = [author && ` by ${author}`, date && ` on ${date}`, comment && `: ${comment}`];
    return paragraph("extract-mark", start, parts);
  }

  const causeLine = ({ depth, text }) =>
    paragraph("extract-cause", "  ".repeat(Math.min(depth, MAX_INDENT)), text);

  /** `subject` names what the finding is about, where that is not plain from its place. */
  function findingItem(finding, subject) {
    const { property, message, rule, value, place, mark, novelty } = finding;
    const { name } = severityOf(finding);
    const settled = novelty === "Fixed" ? "fixed" : "accepted";
    const heading = [
      span("badge", isOpen(finding) ? name : `${settled} ${name}`),
      subject,
      property && span("aside", `at ${property}`),
      novelty && novelty !== "Fixed" && span("tag", novelty.toLowerCase()),
      span("spacer"),
      placeText(place),
    ];
    const shownValue = value && !message.includes(value) && ` · Value: ${value}`;
    return element(
      "li",
      { className: `extract-finding ${isOpen(finding) ? name : "settled"}` },
      element("div", { className: "extract-line" }, heading),
      paragraph("", message),
      firstOf(finding.causes, DETAIL_ROWS, causeLine),
      paragraph("aside", `Rule: ${rule}`, shownValue),
      mark && markText(mark),
      firstOf(finding.comments, DETAIL_ROWS, (it) => paragraph("extract-mark", it)),
    );
  }

  function badge(individual) {
    const worst = individual.findings.filter((it) => rankOf(it) === individual.rank);
    if (worst.length === 0) return null;
    if (individual.rank === 0) {
      const accepted = worst.filter(isAccepted).length;
      return accepted > 0 && span("tag", `${number(accepted)} accepted`);
    }
    const { name } = severityOf(worst[0]);
    return span(`badge ${name}`, count(worst.length, name));
  }

  function belowTag({ below }) {
    return below && span("tag", `${number(below.errors + below.warnings + below.infos)} below`);
  }

  function individualItem(individual, onclick) {
    const named = (kind, at) =>
      at < individual.asserted.length ? span("", kind.label) : span("inferred", `~${kind.label}`);
    const classes = firstOf(individual.shown, CLASSES_ON_ROW, named);
    const row = button(
      "extract-row",
      onclick,
      span("name", individual.label),
      " ",
      span(
        "classes",
        classes.flatMap((it) => [it, " "]),
      ),
      belowTag(individual),
      badge(individual),
    );
    return element("li", {}, row);
  }

  function proof(why) {
    const line = ({ depth, statement, ground }) => {
      const item = element("li", { ariaLevel: depth + 1 }, statement, " ", span("aside", ground));
      item.style.setProperty("--depth", depth);
      return item;
    };
    const lines = firstOf(why, DETAIL_ROWS, line);
    return element("ol", { className: "proof", ariaLabel: "Explanation" }, lines);
  }

  function inferredItem({ class: kind, why }, select) {
    const { example } = kind;
    const name = [span("inferred", `~${kind.label}`), " ", span("aside", "inferred")];
    const leftOut = paragraph(
      "aside",
      "The reason was left out, to keep this small. ",
      example &&
        button("text-button", () => select(example), `See that of ${shortened(example.label)}`),
    );
    return element("li", {}, name, why.length > 0 ? proof(why) : leftOut);
  }

  function detailsOf(individual, select) {
    if (!individual) {
      return [paragraph("aside", "Choose an individual to see its classes and their reasons.")];
    }
    const { label, id, place, asserted, inferred, general, findings } = individual;
    const assertedItem = (kind) => element("li", {}, kind.label, " ", span("aside", "stated"));
    const above = firstOf(general, DETAIL_ROWS, (kind, at) => (at ? ", " : "") + kind.label);
    const classes = [
      ...firstOf(asserted, DETAIL_ROWS, assertedItem),
      ...firstOf(inferred, DETAIL_ROWS, (it) => inferredItem(it, select)),
      general.length > 0 && element("li", { className: "aside" }, "And so also: ", above),
    ];
    const problems = firstOf(findings, DETAIL_ROWS, (it) => findingItem(it));
    const member = (it) => individualItem(it, () => select(it));
    const troubled = firstOf(individual.troubled ?? [], DETAIL_ROWS, member);
    const heading = [element("h2", {}, label), span("spacer"), placeText(place)];
    return [
      element("header", { className: "extract-line" }, heading),
      element("code", { className: "aside" }, id),
      findings.length > 0 && element("ul", { ariaLabel: "Problems" }, problems),
      individual.below && element("h3", {}, "Problems below ", belowTag(individual)),
      individual.below && element("ul", { ariaLabel: "Problems below" }, troubled),
      element("h3", {}, "Classes"),
      element("ul", { className: "extract-classes", ariaLabel: "Classes" }, classes),
    ].filter(Boolean);
  }

  /** A titled list that shows a page of its items at a time, and all of them on paper. */
  class PagedList {
    #items = [];
    #start = 0;

    constructor(title, total, pageSize, drawItem) {
      Object.assign(this, { total, pageSize, drawItem });
      const turn = (pages) => () => this.#turnTo(this.#start + pages * pageSize);
      this.count = element("span", { className: "count", role: "status" });
      this.range = span("count");
      this.previous = button("text-button", turn(-1), "Previous");
      this.next = button("text-button", turn(1), "Next");
      this.pager = span("extract-pager", this.range, this.previous, this.next);
      this.list = element("ul", { ariaLabel: title });
      this.remark = paragraph("aside");
      const heading = [element("h2", {}, title), this.count, span("spacer"), this.pager];
      const header = element("header", { className: "extract-line" }, heading);
      this.section = element("section", {}, header, this.remark, this.list);
    }

    /** Opens on the page that holds `wanted`, or on the first. */
    show(items, wanted) {
      this.#items = items;
      const part = items.length < this.total ? `${number(items.length)} of ` : "";
      this.count.textContent = part + number(this.total);
      const at = Math.max(items.indexOf(wanted), 0);
      this.#turnTo(at - (at % this.pageSize));
    }

    redraw() {
      this.#turnTo(this.#start);
    }

    drawForPrint() {
      this.#draw(this.#items.slice(0, PRINTED_ROWS));
      if (this.#items.length > PRINTED_ROWS) {
        this.remark.textContent = `Only the first ${number(PRINTED_ROWS)} are printed. Filter to print others.`;
      }
    }

    #turnTo(start) {
      const end = Math.min(start + this.pageSize, this.#items.length);
      this.#start = start;
      this.pager.hidden = this.#items.length <= this.pageSize;
      this.range.textContent = `${number(start + 1)}–${number(end)}`;
      this.previous.disabled = start === 0;
      this.next.disabled = end === this.#items.length;
      this.#draw(this.#items.slice(start, end));
    }

    #draw(items) {
      this.list.replaceChildren(...items.map(this.drawItem));
      const none = this.total === 0 ? "None." : "None matches the filters.";
      this.remark.textContent = items.length === 0 ? none : "";
    }
  }

  function tools(model, onChange) {
    const used = model.classes.filter((it) => it.size > 0);
    used.sort((left, right) => left.text.localeCompare(right.text));
    const choice = (ariaLabel, texts) =>
      element(
        "select",
        { className: "input", ariaLabel },
        texts.map((text) => new Option(text)),
      );
    const search = element("input", {
      type: "search",
      className: "input filter",
      ariaLabel: "Search",
      placeholder: "Search individuals and findings",
    });
    const named = used.map((it) => `${it.label} (${number(it.size)})`);
    const kinds = choice("Class", ["All classes", ...named]);
    const severities = choice("Severity", SEVERITY_CHOICES);
    const read = () => ({
      text: search.value,
      kind: used[kinds.selectedIndex - 1],
      rank: severities.selectedIndex,
    });
    const oninput = () => onChange(read());
    const properties = { className: "extract-tools", role: "search", oninput };
    return { bar: element("div", properties, search, kinds, severities), read };
  }

  function filterInWords({ text, kind, rank }) {
    const parts = [kind?.label, rank > 0 && SEVERITY_CHOICES[rank], text && `"${text}"`];
    const chosen = parts.filter(Boolean).join(", ");
    return chosen && `Filtered for this print: ${chosen}`;
  }

  /** Fills `root`, and returns what to call before it is removed. */
  return function showExtract(root, json) {
    const extract = JSON.parse(json);
    const model = resolve(extract);
    const narrow = matchMedia("(width < 900px)");
    const details = element("section", { className: "extract-details", ariaLabel: "Details" });
    const side = element("div", { className: "extract-side" }, details);
    const printedFilter = paragraph("aside extract-printed");
    const rows = new WeakMap();
    let selected = model.selected;

    const findings = new PagedList("Findings", model.findings.length, FINDINGS_PER_PAGE, (it) => {
      const open = (event) => select(it.individual, event.currentTarget.closest("li"));
      const link = it.individual && button("text-button", open, it.about);
      return findingItem(it, link || element("strong", {}, it.about));
    });
    const total = model.individuals.length;
    const individuals = new PagedList("Individuals", total, INDIVIDUALS_PER_PAGE, (it) => {
      const item = individualItem(it, () => select(it, item));
      rows.set(it, item.firstChild);
      item.firstChild.ariaCurrent = it === selected ? "true" : null;
      return item;
    });

    /** On a phone the details open under what was tapped, so that the list keeps its place. */
    function select(individual, tapped) {
      rows.get(selected)?.removeAttribute("aria-current");
      rows.get(individual)?.setAttribute("aria-current", "true");
      selected = individual;
      details.replaceChildren(...detailsOf(individual, select));
      ((narrow.matches && tapped) || side).append(details);
      if (narrow.matches) (tapped ?? details).scrollIntoView({ block: "nearest" });
    }

    function apply(filter) {
      const found = matching(model, filter);
      side.append(details);
      findings.show(found.findings);
      individuals.show(found.individuals, selected);
      printedFilter.textContent = filterInWords(filter);
    }

    const { bar, read } = tools(model, apply);
    const lists = element("div", { className: "extract-lists" });
    lists.append(findings.section, individuals.section);
    root.classList.add("extract");
    root.replaceChildren(
      element(
        "header",
        {},
        paragraph("extract-verdict", extract.verdict),
        extract.filter && paragraph("aside", `The sender's filter: ${extract.filter}`),
        printedFilter,
      ),
      bar,
      element("div", { className: "extract-columns" }, side, lists),
    );
    details.append(...detailsOf(selected, select));
    apply(read());

    const ending = new AbortController();
    const listen = (target, type, act) =>
      target.addEventListener(type, act, { signal: ending.signal });
    const dockDetails = () => side.append(details);
    listen(narrow, "change", dockDetails);
    listen(globalThis, "beforeprint", dockDetails);
    for (const list of [findings, individuals]) {
      listen(globalThis, "beforeprint", () => list.drawForPrint());
      listen(globalThis, "afterprint", () => list.redraw());
    }
    return () => ending.abort();
  };
})();
