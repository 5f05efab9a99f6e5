// The views, each made when it is first opened, and the address that chooses among them.

const VIEWS = [
  DATA.run && { name: "run", title: "Run", make: () => new RunView() },
  { name: "grammar", title: "Grammar", make: () => new GrammarView() },
  GRAMMAR.cycles.length && { name: "cycles", title: "Cycles", make: cyclesView },
  { name: "classes", title: "Classes and selector", make: classesView },
  { name: "references", title: "Cross-references", make: referencesView },
].filter(Boolean);

const viewNamed = (name) => VIEWS.find((view) => view.name === name);
const hasFaultyCycle = GRAMMAR.cycles.some((cycle) => !cycle.declared);
const FIRST_VIEW = viewNamed("run") ?? viewNamed(hasFaultyCycle ? "cycles" : "grammar");
let routed;

function route() {
  if (routed === location.hash) return;
  routed = location.hash;
  const [name, ...place] = routed.slice(1).split("/");
  const view = viewNamed(name) ?? FIRST_VIEW;
  if (!view.made) {
    view.made = view.make();
    fill(view.section, view.made.element);
  }
  for (const each of VIEWS) {
    each.section.hidden = each !== view;
    markCurrent(each.tab, each === view);
  }
  view.tab.href = [`#${view.name}`, ...place].join("/"); // a view is found as it was left
  view.made.show?.(...place);
}

function setTheme(isDark) {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
  document.getElementById("theme").textContent = isDark ? "Light" : "Dark";
}

const toggleTheme = () => setTheme(document.documentElement.dataset.theme !== "dark");
const darkness = matchMedia("(prefers-color-scheme: dark)");
setTheme(darkness.matches);
darkness.addEventListener("change", () => setTheme(darkness.matches));
document.getElementById("theme").addEventListener("click", toggleTheme);

for (const view of VIEWS) {
  view.tab = el("a", { href: `#${view.name}` }, view.title);
  view.section = el("section", { id: `${view.name}-view`, "aria-label": view.title, hidden: "" });
}
fill(document.getElementById("tabs"), VIEWS.map((view) => view.tab));
fill(document.getElementById("views"), VIEWS.map((view) => view.section));

function openView(view) {
  go(view.tab.hash);
  view.tab.focus();
}

const stepBy = (count) => () => viewNamed("run")?.section.hidden === false && viewNamed("run").made.stepBy(count);

onKeys(document.body, {
  ...Object.fromEntries(VIEWS.map((view, k) => [k + 1, () => openView(view)])),
  "[": stepBy(-1),
  "]": stepBy(1),
  "/": () => {
    openView(viewNamed("grammar"));
    viewNamed("grammar").made.search.focus();
  },
  "?": () => document.getElementById("keys").togglePopover(),
  t: toggleTheme,
  Backspace: () => location.hash && history.back(),
});
addEventListener("hashchange", route);
route();
