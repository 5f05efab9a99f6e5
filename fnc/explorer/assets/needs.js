// Paths of dependencies. An edge that a subtree induces opens, down to the rules behind it.

/** Why a symbol's synthesized attribute may need an inherited one. Filled when first opened. */
function inducedEdge(summary, symbol, synthesized, inherited) {
  const reason = GRAMMAR.reasons[`${symbol} ${synthesized} ${inherited}`];
  const toggle = () => {
    if (edge.children.length > 1) return;
    const production = productionNumbered(reason.production);
    const heading = el("p.soft", "in a subtree that starts with ", productionLink(production));
    edge.append(el("div", heading, pathPicture(production, reason.path)));
  };
  const edge = el("details.edge", { toggle }, el("summary", summary));
  return edge;
}

function edgeOfSon(production, user, used) {
  const [above, below] = [user, used].map((key) => production.occurrences[key]);
  const summary = [occurrenceLabel(above), " may need ", occurrenceLabel(below)];
  return inducedEdge(summary, production.symbols[above.position], above.attribute, below.attribute);
}

/** A click on a dashed arrow opens its edge. */
function openFromFigure(figure, user, used, edge) {
  const arrow = figure.arrows.find((each) => each.user === user && each.used === used);
  arrow?.element.addEventListener("click", () => {
    edge.open = true;
    edge.closest(".induced-edges")?.setAttribute("open", "");
    edge.firstChild.focus();
  });
}

/** The figure with one path brought out, beside the reason for each of its edges. */
function pathPicture(production, path) {
  const figure = new Figure(production.number);
  const pairs = path.slice(1).map((used, k) => [path[k], used]);
  figure.light((arrow) => pairs.some(([user, used]) => arrow.user === user && arrow.used === used));
  const reasons = pairs.map(([user, used]) => {
    const rule = production.occurrences[user].rule;
    if (rule) return ruleBlock(production, rule);
    const edge = edgeOfSon(production, user, used);
    openFromFigure(figure, user, used, edge);
    return edge;
  });
  return el("div.beside", figure.framed(), el("div.words", reasons));
}

function cardHeader(production, ...badges) {
  const name = production.name && el("span.soft", `${production.name}: `);
  const title = el("h2", el("span.number", production.number), name, production.text);
  return el("header", title, badges, fileAndLine(production.place));
}

function cyclesView() {
  const cards = GRAMMAR.cycles.map(({ production: number, path, declared }) => {
    const production = productionNumbered(number);
    const badge = declared ? el("span.badge", "declared circular") : el("span.badge.cycle", "cycle");
    const subject = occurrenceLabel(production.occurrences[path[0]]);
    const picture = pathPicture(production, path);
    picture.lastChild.prepend(el("p.edge", subject, " may need itself. Each line needs the next:"));
    return el("article.card", cardHeader(production, badge), picture);
  });
  const verdict = GRAMMAR.verdict.map((line) => el(line.startsWith(" ") ? "pre" : "p", line));
  const isMeant = GRAMMAR.cycles.every((cycle) => cycle.declared);
  const heading = isMeant
    ? "Each cycle passes through an attribute that is declared circular"
    : "The grammar is not strongly non-circular";
  const notice = el(isMeant ? "div.notice" : "div.notice.cycle", el("h2", heading), verdict);
  return { element: el("div.sheet", notice, cards) };
}
