// Whatever a program sends reaches the page through these, as text and never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// setText leaves equal text alone, so that it can be selected while the page updates.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// fillRows makes a table's body show rows of cells, each given as [text, class, columns].
export function fillRows(body, rows) {
  resize(body, rows.length, "tr");
  rows.forEach((cells, i) => {
    const row = resize(body.children[i], cells.length, "td");
    cells.forEach(([text, className = "", colSpan = 1], j) => {
      setText(Object.assign(row.children[j], { className, colSpan }), String(text));
    });
  });
}

function resize(parent, count, tag) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(element(tag));
  return parent;
}

// blankCanvas returns a cleared context that draws in CSS pixels, sharp on any screen.
export function blankCanvas(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, width, height };
}

// oncePerFrame returns a function that has draw called at the next frame, however often it is called until then.
export function oncePerFrame(draw) {
  let due = false;
  return () => {
    if (due) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      draw();
    });
  };
}
