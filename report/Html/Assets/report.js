// Adds a cursor and zoom to each chart. The page is complete without it.
"use strict";

/** The width of every drawing, in its own units. */
const WIDTH = 100000;
const NARROWEST = 1 / 500;

/** @type {Record<string, string>} What a lane's paths mean, the one that wins first. */
const MEANINGS = { fires: "fired", true: "true", mixed: "changing", undecided: "undecided", false: "false", clear: "clear" };

/**
 * @param {Element} root
 * @param {string} selector
 */
const all = (root, selector) => /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);

/**
 * The value that a plotted line holds at a place.
 * @param {HTMLElement} path
 * @param {number} x
 */
function valueAt(path, x) {
  const values = (path.dataset.values ?? "").split(" ");
  const passed = [...(path.getAttribute("d") ?? "").matchAll(/[MH](\d+)/g)].filter((point) => Number(point[1]) <= x);
  return values[Math.min(passed.length, values.length) - 1] ?? "";
}

/**
 * What a lane shows at a place.
 * @param {HTMLElement} lane
 * @param {number} x
 */
function stateAt(lane, x) {
  const named = all(lane, ".state").findLast((state) => (parseFloat(state.style.left) * WIDTH) / 100 <= x);
  if (named && ((parseFloat(named.style.left) + parseFloat(named.style.width)) * WIDTH) / 100 >= x) {
    return named.textContent ?? "";
  }
  const spans = (/** @type {string} */ kind) => [...(lane.querySelector(`path.${kind}`)?.getAttribute("d") ?? "").matchAll(/M(\d+) \d+H(\d+)/g)];
  return MEANINGS[Object.keys(MEANINGS).find((kind) => spans(kind).some((span) => Number(span[1]) <= x && x <= Number(span[2]))) ?? ""] ?? "";
}

/** @param {HTMLElement} chart */
function enliven(chart) {
  const [from, to] = [Number(chart.dataset.from), Number(chart.dataset.to)];
  const [axis, axisLabel] = [all(chart, ".axis .area")[0], all(chart, ".axis .label")[0]];
  const clock = axisLabel.appendChild(document.createElement("output"));
  all(chart, ".lane .label").forEach((label) => label.append(document.createElement("output")));

  // The part in view, as shares of the whole; and the cursor and the start of a drag, as shares of that part.
  let [left, width, cursor] = [0, 1, 0.5];
  /** @type {number | null} */
  let anchor = null;

  function drawAxis() {
    const [start, length] = [from + left * (to - from), width * (to - from)];
    const power = 10 ** Math.floor(Math.log10(length / 8));
    const step = power * ([1, 2, 5].find((round) => round * power >= length / 8) ?? 10);
    const ticks = Array.from({ length: 9 }, (_, i) => (Math.ceil(start / step) + i) * step).filter((tick) => tick <= start + length);
    axis.replaceChildren(...ticks.map((tick) => {
      const label = document.createElement("span");
      label.style.left = `${(100 * (tick - start)) / length}%`;
      label.textContent = String(Number(tick.toPrecision(12)));
      return label;
    }));
  }

  /**
   * @param {number} newLeft
   * @param {number} newWidth
   */
  function view(newLeft, newWidth) {
    width = Math.min(1, Math.max(NARROWEST, newWidth));
    left = Math.min(1 - width, Math.max(0, newLeft));
    chart.style.setProperty("--left", `${(-100 * left) / width}%`);
    chart.style.setProperty("--width", `${100 / width}%`);
    drawAxis();
  }

  /** @param {number} factor */
  const zoom = (factor) => view(left + cursor * (width - Math.max(NARROWEST, width * factor)), width * factor);

  /** @param {number | null} share Null puts the cursor away. */
  function point(share) {
    cursor = Math.min(1, Math.max(0, share ?? 0.5));
    const at = left + cursor * width;
    chart.classList.toggle("pointing", share !== null);
    chart.style.setProperty("--at", `${100 * Math.min(cursor, anchor ?? cursor)}%`);
    chart.style.setProperty("--picked", `${100 * Math.abs(cursor - (anchor ?? cursor))}%`);
    clock.textContent = share === null ? "" : `${(from + at * (to - from)).toFixed(to - from < 1 ? 6 : 3)} s`;
    for (const row of all(chart, ".plot, .lane")) {
      const lines = all(row, ".series");
      all(row, "output").forEach((output, i) => {
        output.textContent = share === null ? "" : lines[i] ? valueAt(lines[i], at * WIDTH) : stateAt(row, at * WIDTH);
      });
    }
  }

  /** @param {number} by A share of the part in view. Past its edge, the view follows. */
  function move(by) {
    if (cursor + by < 0 || cursor + by > 1) {
      view(left + by * width, width);
    }
    point(cursor + by);
  }

  /** @param {PointerEvent} event */
  const shareOf = (event) => (event.clientX - axis.getBoundingClientRect().left) / axis.getBoundingClientRect().width;

  chart.addEventListener("pointerdown", (event) => {
    anchor = event.button === 0 && /** @type {Element} */ (event.target).closest(".area") ? shareOf(event) : null;
  });
  chart.addEventListener("pointermove", (event) => point(anchor !== null || /** @type {Element} */ (event.target).closest(".area") ? shareOf(event) : null));
  chart.addEventListener("pointerup", () => {
    if (anchor !== null && Math.abs(cursor - anchor) > 0.01) {
      view(left + Math.min(anchor, cursor) * width, Math.abs(cursor - anchor) * width);
    }
    const wasDragging = anchor !== null;
    anchor = null;
    point(wasDragging ? cursor : null);
  });
  for (const leaving of ["pointerleave", "blur"]) {
    chart.addEventListener(leaving, () => {
      anchor = null;
      point(null);
    });
  }
  chart.addEventListener("dblclick", (event) => /** @type {Element} */ (event.target).closest(".area") && view(0, 1));

  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => move(-0.02),
    ArrowRight: () => move(0.02),
    "+": () => zoom(0.5),
    "=": () => zoom(0.5),
    "-": () => zoom(2),
    Escape: () => view(0, 1),
  };
  chart.addEventListener("keydown", (event) => {
    if (event.target === chart && !event.ctrlKey && !event.metaKey && !event.altKey && event.key in keys) {
      event.preventDefault();
      keys[event.key]();
      point(cursor);
    }
  });

  const tools = document.createElement("span");
  tools.className = "tools";
  for (const [text, key, name] of [["+", "+", "Zoom in"], ["−", "-", "Zoom out"], ["Reset", "Escape", "Reset the zoom"]]) {
    const button = tools.appendChild(document.createElement("button"));
    Object.assign(button, { textContent: text, ariaLabel: name, title: `${name} (${key}). Drag to zoom; arrow keys move the cursor.` });
    button.addEventListener("click", keys[key]);
  }
  all(chart, "figcaption")[0].prepend(tools);
  chart.classList.add("live");
  chart.tabIndex = 0;
}

all(document.body, ".chart").forEach(enliven);
