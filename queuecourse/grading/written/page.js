// Shows one answer at a time, and saves the file that saved.py reads. page.py writes the data.
(async () => {
  "use strict";
  // Chromium may give a file that asks too soon an empty localStorage, which keeps nothing.
  // The answer to any other question shows that the browser is ready.
  await navigator.permissions?.query({ name: "notifications" }).catch(() => {});
  const LETTERS = "abcdefghijklmnopqrstuvwxyz";
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const book = window.markBook(data, showMark);
  const placeKey = `queuelib-marking-${data.assignment}`;
  // Each question's comments, in the order in which this tab met them, so that their letters hold still.
  const commentOrder = new Map(data.questions.map((each) => [each, new Set()]));
  let [question, place, reusable, unsaved] = [data.questions[0], 0, [], false];

  const answer = () => question.answers[place];
  const counted = (count, noun) => `${count} ${noun}${Number(count) === 1 ? "" : "s"}`;
  const element = (tag, textContent, more = {}) => Object.assign(document.createElement(tag), { textContent, ...more });

  // Returns the number that was typed, or null if it is not a mark.
  function pointsIn(text, most) {
    const value = /^(\d+[.,]?\d*|[.,]\d+)$/.test(text.trim()) ? Number(text.replace(",", ".")) : NaN;
    return value <= most ? value : null;
  }

  // A question may have been given another weight since it was marked.
  function typedPoints(mark, { points: worth }) {
    const given = mark && mark.out_of !== worth ? pointsIn(mark.points, mark.out_of) : null;
    return given === null ? (mark?.points ?? "") : String(Number(((given * worth) / mark.out_of).toFixed(4)));
  }

  const pointsOf = (each, one) => pointsIn(typedPoints(book.markOf(each, one), each), each.points);
  const unmarkedIn = (each) => each.answers.filter((one) => pointsOf(each, one) === null).length;
  const nameOf = (index) => `Answer ${index + 1}${byId("reveal").checked ? `: ${question.answers[index].name}` : ""}`;

  function relabel(select, labels, chosen) {
    select.length = labels.length;
    labels.forEach((label, i) => select[i].text !== label && (select[i].text = label));
    select.selectedIndex = chosen;
  }

  function showProgress() {
    const tally = (each) => `${each.answers.length - unmarkedIn(each)} of ${each.answers.length} marked`;
    relabel(byId("question"), data.questions.map((each) => `${each.title} (${tally(each)})`), data.questions.indexOf(question));
    relabel(byId("answer"), question.answers.map((one, i) => {
      const points = pointsOf(question, one);
      const state = book.outdatedMarkOf(question, one) ? "changed since it was marked" : "unmarked";
      return `${nameOf(i)} (${points === null ? state : counted(points, "point")})`;
    }), place);
    const typed = byId("points").value.trim();
    const isWrong = Boolean(typed) && pointsIn(typed, question.points) === null;
    byId("points").setAttribute("aria-invalid", isWrong);
    byId("fault").textContent = isWrong ? `Give a number from 0 to ${question.points}.` : "";
    if (!book.canStore) byId("saved").textContent = "This browser cannot keep your work, so save the marks before you close the page.";
  }

  function showComments() {
    const uses = new Map();
    for (const one of question.answers) {
      const lines = (book.markOf(question, one)?.comment ?? "").split("\n").map((line) => line.trim()).filter(Boolean);
      for (const line of lines) {
        commentOrder.get(question).add(line);
        uses.set(line, [...(uses.get(line) ?? []), ...(lines.length === 1 ? [pointsOf(question, one)] : [])]);
      }
    }
    reusable = [...commentOrder.get(question)].filter((text) => uses.has(text)).map((text) => {
      // A comment brings its points if it has always come with the same.
      const given = new Set(uses.get(text).filter((points) => points !== null));
      return { text, points: given.size === 1 ? [...given][0] : null };
    });
    byId("comments").replaceChildren(...reusable.map((comment, i) => {
      const points = comment.points === null ? "" : ` (${counted(comment.points, "point")})`;
      const button = element("button", ` ${comment.text}${points}`, { type: "button", onclick: () => reuse(comment) });
      if (LETTERS[i]) button.prepend(element("kbd", LETTERS[i]));
      const item = element("li", "");
      item.append(button);
      return item;
    }));
  }

  function showMark() {
    if (!answer()) return;
    const mark = book.markOf(question, answer());
    for (const [id, value] of [["points", typedPoints(mark, question)], ["comment", mark?.comment ?? ""]]) {
      if (byId(id).value !== value) byId(id).value = value;
    }
    const old = !mark?.points && book.outdatedMarkOf(question, answer());
    const comment = old?.comment ? ` and the comment “${old.comment}”` : "";
    byId("changed").hidden = !old;
    byId("changed").firstChild.textContent = old
      ? `This answer has changed. The earlier one had ${counted(typedPoints(old, question) || "no", "point")}${comment}.` : "";
    showComments();
    showProgress();
  }

  // Only the instructor's own texts are HTML. All that a student wrote is set as text.
  function showAnswer() {
    const { story, earlier, statement, solution, text, caution } = answer();
    for (const [id, index] of Object.entries({ story, statement, solution })) byId(id).innerHTML = data.texts[index];
    byId("earlier").hidden = !earlier.length;
    byId("earlier").lastChild.replaceChildren(...earlier.flatMap(([index, given]) =>
      [element("div", "", { innerHTML: data.texts[index] }), element("pre", given)]));
    byId("title").textContent = question.title;
    byId("whose").textContent = nameOf(place).replace(/^Answer \d+/, `$& of ${question.answers.length}`);
    Object.assign(byId("text"), { textContent: text || "No answer was found.", className: text ? "" : "blank", scrollTop: 0 });
    byId("caution").textContent = caution;
    byId("out-of").textContent = `out of ${question.points}`;
    byId("progress").textContent = "";
    showMark();
    try {
      sessionStorage.setItem(placeKey, JSON.stringify([question.id, answer().student]));
    } catch {
      // Then a reload opens at the first unmarked answer.
    }
  }

  function focusPoints() {
    byId("points").focus();
    byId("points").select();
  }

  function goTo(index) {
    place = (index + question.answers.length) % question.answers.length;
    showAnswer();
    focusPoints();
  }

  function nextUnmarked(from) {
    const order = question.answers.map((_, i) => (from + i) % question.answers.length);
    return order.find((i) => pointsOf(question, question.answers[i]) === null);
  }

  function goOn() {
    if (byId("fault").textContent) return focusPoints();
    const next = nextUnmarked(place + 1);
    goTo(next ?? place);
    if (next !== undefined) return;
    const more = data.questions.some(unmarkedIn);
    byId("progress").textContent = more ? "This question is marked. Choose another." : "Every answer is marked. Save the marks.";
    byId(more ? "question" : "save").focus();
  }

  function record() {
    book.give(question, answer(), byId("points").value, byId("comment").value);
    unsaved = true;
    byId("saved").textContent = "Your work is kept in this browser. It counts once you save the marks and give that file to queuelib grade.";
    showProgress();
  }

  function reuse({ text, points }) {
    const lines = byId("comment").value.split("\n").filter(Boolean);
    if (!lines.includes(text)) byId("comment").value = [...lines, text].join("\n");
    byId("points").value ||= points ?? "";
    record();
    focusPoints();
  }

  function keepOutdatedMark() {
    const old = book.outdatedMarkOf(question, answer());
    byId("points").value = typedPoints(old, question);
    byId("comment").value = old.comment;
    record();
    goTo(place);
  }

  function onKey(event) {
    const { key, target } = event;
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const letter = [...LETTERS].indexOf(key.toLowerCase());
    if (key === "Enter") goOn();
    else if (target.id !== "points") return;
    else if (key === "ArrowUp") goTo(place - 1);
    else if (key === "ArrowDown") goTo(place + 1);
    else if (letter < 0) return;
    else if (reusable[letter]) reuse(reusable[letter]);
    event.preventDefault();
  }

  function save() {
    const typed = book.fresh();
    const marks = typed.map((mark) => ({ ...mark, points: pointsIn(mark.points, mark.out_of) }));
    const content = { queuelib_marks: data.format, assignment: data.assignment, title: data.title, marks };
    const name = `${data.title}-marks.json`.replace(/[^\p{L}\p{N}.@-]+/gu, "_");
    const file = new Blob([JSON.stringify(content, null, 1)], { type: "application/json" });
    element("a", "", { href: URL.createObjectURL(file), download: name }).click();
    unsaved = false;
    const left = data.questions.reduce((sum, each) => sum + unmarkedIn(each), 0);
    byId("saved").textContent = `Look for ${name} among your downloads, and run queuelib grade again with --marks and that file.`
      + (left ? ` Still unmarked: ${counted(left, "answer")}.` : "");
  }

  function resume() {
    let [id, student] = [];
    try {
      [id, student] = JSON.parse(sessionStorage.getItem(placeKey));
    } catch {
      // This tab has not been here before.
    }
    question = data.questions.find((each) => each.id === id) ?? data.questions.find(unmarkedIn) ?? question;
    const index = question.answers.findIndex((one) => one.student === student);
    goTo(index < 0 ? (nextUnmarked(0) ?? 0) : index);
  }

  if (!answer()) {
    for (const node of document.querySelectorAll("#desk, .choose, header > :not(h1)")) node.hidden = true;
    byId("nobody").hidden = false;
    return;
  }
  const on = (id, type, act) => byId(id).addEventListener(type, act);
  for (const id of ["points", "comment"]) {
    on(id, "input", record);
    on(id, "keydown", onKey);
  }
  // The menus keep the focus, so that their arrow keys can go on through the list.
  on("question", "change", ({ target }) => {
    question = data.questions[target.selectedIndex];
    place = nextUnmarked(0) ?? 0;
    showAnswer();
  });
  on("answer", "change", ({ target }) => {
    place = target.selectedIndex;
    showAnswer();
  });
  on("reveal", "change", showAnswer);
  on("previous", "click", () => goTo(place - 1));
  on("next", "click", () => goTo(place + 1));
  on("unmarked", "click", goOn);
  on("keep", "click", keepOutdatedMark);
  on("save", "click", save);
  window.addEventListener("beforeunload", (event) => unsaved && !book.canStore && event.preventDefault());
  byId("comment").maxLength = data.longestComment;
  resume();
})();
