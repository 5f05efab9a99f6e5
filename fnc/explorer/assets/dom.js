// Building elements, and moving between places of the page.

const DATA = JSON.parse(document.getElementById("data").textContent);

/** `el("a.chip", {href}, ...children)`. A string among the children is text, never markup. */
function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  const settings = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(settings)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, value);
  }
  fill(element, children);
  return element;
}

/** Replaces the children. Arrays are opened; false, null and undefined are left out. */
function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child !== false && child != null) element.append(child);
  }
}

function button(label, click, settings = {}) {
  return el("button", { type: "button", click, ...settings }, label);
}

function markCurrent(element, isCurrent) {
  if (isCurrent) element.setAttribute("aria-current", "true");
  else element.removeAttribute("aria-current");
}

function shortened(text, limit) {
  if (text.length <= limit) return text;
  const characters = Array.from(text.slice(0, 2 * limit + 2));
  return characters.length <= limit ? text : characters.slice(0, limit - 1).join("") + "…";
}

const oneLine = (text, limit) => shortened(text.slice(0, 8 * limit).replace(/\s+/g, " "), limit);
const grouped = (number) => number.toLocaleString("en");
const counted = (number, noun, plural = noun + "s") => `${grouped(number)} ${number === 1 ? noun : plural}`;

/** Follows a link. A small move, such as an arrow key's, takes no place in the history. */
function go(hash, isSmallMove = false) {
  if (isSmallMove) location.replace(hash);
  else location.assign(hash);
  route();
}

/** Calls the action that a plain key has, if it has one. */
function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    const isTyping = event.target.matches("input[type=search], select");
    const isChord = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (isTyping || isChord || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
  });
}

/** A figure that was drawn when the page was written. */
class Figure {
  constructor(name) {
    this.svg = document.getElementById(`figure-${name}`).content.firstElementChild.cloneNode(true);
    const boxes = this.svg.querySelectorAll("[data-box]");
    this.boxes = new Map(Array.from(boxes, (box) => [Number(box.dataset.box), box]));
    this.arrows = Array.from(this.svg.querySelectorAll(".arrow"), (element) => ({
      element,
      used: Number(element.dataset.source),
      user: Number(element.dataset.target),
    }));
  }

  /** Brings out the arrows that pass the test, with their boxes. With no test, all are alike. */
  light(test = null) {
    const lit = new Set(test ? this.arrows.filter(test) : []);
    const ends = new Set([...lit].flatMap((arrow) => [arrow.used, arrow.user]));
    this.svg.classList.toggle("narrowed", test !== null);
    for (const arrow of this.arrows) arrow.element.classList.toggle("lit", lit.has(arrow));
    for (const [key, box] of this.boxes) box.classList.toggle("lit", ends.has(key));
  }

  choose(chosen) {
    for (const [key, box] of this.boxes) box.classList.toggle("chosen", key === chosen);
  }

  /** In a frame, where it may shrink a little before it must scroll. */
  framed() {
    const width = this.svg.viewBox.baseVal.width;
    Object.assign(this.svg.style, { maxWidth: "100%", minWidth: `${0.66 * width}px`, height: "auto" });
    return el("div.picture", this.svg);
  }
}
