"use strict";

// The page is complete without this script, which adds the filter and helps with printing.

const MAX_PRINTED_IN_FULL = 20;
const MAX_PRINTED_ALIKE = 20;

const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// An item is an element with the text that the filter searches.
const index = (selector, textOf) => all(selector).map((element) => ({ element, text: textOf(element).toLowerCase() }));
const findings = index(".finding", (e) => `${e.querySelector("summary").textContent} ${e.dataset.lsp}`);
const rules = index(".rule", (e) => `${e.dataset.rule} ${e.dataset.citation} ${e.className}`);
const others = index(".group, .session, .track", (e) => e.textContent);
const ruleIds = new Set(rules.map((rule) => rule.element.dataset.rule));

const visibleFindings = () => findings.map((item) => item.element).filter((element) => !element.hidden);
const filterText = () => all("#controls > *").map((control) => control.value.trim()).filter(Boolean).join(", ");

// Every term must occur. "frame 2" and "session 2" are one term each, and do not match 20; nor does 10.0.0.2 match 10.0.0.20.
function parseTerms(query) {
  const terms = query.toLowerCase().match(/(?:frame|session|group|colour|preference)\s+\d+|\S+/g) ?? [];
  return terms.map((term) => {
    if (/\s/.test(term)) {
      const pattern = new RegExp(`${term.replace(/\s+/, " ")}\\b`);
      return (item) => pattern.test(item.text);
    }
    if (/^\d+(\.\d+){3}$/.test(term)) {
      const pattern = new RegExp(`\\b${term.replaceAll(".", "\\.")}\\b`);
      return (item) => pattern.test(item.text);
    }
    if (ruleIds.has(term)) {
      return (item) => (item.element.dataset.rule ? item.element.dataset.rule === term : item.text.includes(term));
    }
    return (item) => item.text.includes(term);
  });
}

function applyFilter() {
  const terms = parseTerms(byId("filter").value);
  const severity = byId("severity").value;
  const side = byId("side").value;
  for (const item of [...findings, ...rules, ...others]) {
    item.element.hidden = !terms.every((matches) => matches(item));
  }
  for (const { element } of findings) {
    element.hidden ||= (severity !== "" && element.dataset.severity !== severity) || (side !== "" && element.dataset.side !== side);
  }
  for (const holder of all(".document tbody tr, .document, #groups, #policies, #timeline, #rules, #sessions")) {
    holder.hidden = !holder.querySelector(":is(.rule, .group, .session, .track):not([hidden])");
  }
  const query = filterText();
  byId("shown").textContent = query ? `${visibleFindings().length} of ${findings.length} match: ${query}` : `${findings.length} listed`;
}

function toggleAll(event) {
  const open = event.target.textContent === "Open all";
  visibleFindings().forEach((element) => (element.open = open));
  event.target.textContent = open ? "Close all" : "Open all";
}

// A failed rule leads to its findings.
function followRule(event) {
  const rule = event.target.closest(".rule[href], a.cell.failed, .index a, #faults a");
  if (rule) {
    event.preventDefault();
    byId("controls").reset();
    byId("filter").value = rule.dataset.query ?? rule.dataset.rule ?? rule.hash.replace("#rule-", "");
    applyFilter();
    byId("findings").scrollIntoView();
  }
}

// Paper cannot be clicked: unless the reader has opened some, open the first failing finding of each rule.
function openForPrint() {
  const visible = visibleFindings();
  if (visible.some((element) => element.open)) return;
  const failing = visible.filter((element) => element.matches(".failing"));
  const opened = byRule(failing).map((alike) => alike[0]).slice(0, MAX_PRINTED_IN_FULL);
  opened.forEach((element) => (element.open = true));
  addEventListener("afterprint", () => opened.forEach((element) => (element.open = false)), { once: true });
}

// A thousand findings would fill a hundred pages. A filter says what the reader wants, so it lifts the limit.
function shortenForPrint() {
  for (const section of all("#findings, #groups, #policies")) {
    const items = all(".finding, .group", section);
    const surplus = filterText() ? [] : byRule(items).flatMap((alike) => alike.slice(MAX_PRINTED_ALIKE));
    const unprinted = new Set(surplus.filter((element) => !element.open));
    items.forEach((element) => element.classList.toggle("unprinted", unprinted.has(element)));
    section.querySelector(".print-note").textContent = unprinted.size ? `${unprinted.size} more are in the HTML file. Filter to print them.` : "";
  }
}

function byRule(elements) {
  const lists = new Map(elements.map((element) => [element.dataset.rule, []]));
  elements.forEach((element) => lists.get(element.dataset.rule).push(element));
  return [...lists.values()];
}

byId("controls").addEventListener("input", applyFilter);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("expand")?.addEventListener("click", toggleAll);
document.addEventListener("click", followRule);
addEventListener("beforeprint", openForPrint);
addEventListener("beforeprint", shortenForPrint);
all("#controls, #expand").forEach((element) => (element.hidden = false));
applyFilter();
