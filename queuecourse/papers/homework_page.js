// Shows a student's paper, keeps a draft, and saves the file that submissions.py reads.
// homework_page.py writes the data.
(() => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const { readings, complaint } = window.answerReading;
  // What any answer to a question must be: the test, the warning, and its name in the list of gaps.
  const CHECKS = {
    probability: {
      allows: (x) => x >= 0 && x <= 1,
      warning: (x) => `a probability lies between 0 and 1.${x > 1 && x <= 100 ? " For a percentage, add the % sign." : ""}`,
      gap: "Not between 0 and 1",
    },
    unsigned: { allows: (x) => x >= 0, warning: () => "this quantity cannot be negative.", gap: "Negative" },
    whole: { allows: Number.isInteger, warning: () => "the question asks for a whole number.", gap: "Not a whole number" },
  };
  const UNREADABLE = "Unreadable";
  // The paper on show, if any: its token, the id that was typed, and each question's box.
  let paper = null;
  // By token: the answers that the browser refused to store, and those last saved to a file.
  const [unstored, lastSaved] = [new Map(), new Map()];

  async function tokenOf(id) {
    const key = id.toLowerCase().replace(/^#/, "");
    const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(data.salt + key));
    const hex = [...new Uint8Array(digest, 0, 8)].map((byte) => byte.toString(16).padStart(2, "0"));
    return data.tokens[hex.join("")];
  }

  const draftKey = () => `queuelib-draft-${paper.token}`;
  const answers = () => Object.fromEntries(paper.boxes.map(({ id, box }) => [id, box.value]));
  const isSaved = () => lastSaved.get(paper.token) === JSON.stringify(answers());

  function readDraft() {
    try {
      return { ...JSON.parse(localStorage.getItem(draftKey())), ...unstored.get(paper.token) };
    } catch {
      return { ...unstored.get(paper.token) };
    }
  }

  // Only the changed answers are written over, because another tab may have stored the others.
  function keepDraft(changed) {
    try {
      localStorage.setItem(draftKey(), JSON.stringify({ ...readDraft(), ...changed }));
      unstored.delete(paper.token);
      byId("draft").textContent = "A draft is kept in this browser. On a shared computer, remove it after you have saved.";
    } catch {
      unstored.set(paper.token, { ...unstored.get(paper.token), ...changed });
      byId("draft").textContent = "This browser cannot keep a draft, so save your answers before you close the page.";
    }
  }

  function showDraft() {
    if (!paper) return;
    const draft = readDraft();
    for (const { id, box, check } of paper.boxes) {
      if (typeof draft[id] === "string" && draft[id] !== box.value) box.value = draft[id];
      check();
    }
    askToSaveAgain();
  }

  function askToSaveAgain() {
    if (!lastSaved.has(paper.token)) return;
    byId("saved").textContent = isSaved() ? paper.receipt : "You have changed an answer since you saved. Save again.";
  }

  // How a number will be read, which says nothing of whether it is right.
  function readBack(text, unit, checks) {
    if (!text.trim()) return { words: "", problem: "" };
    const values = readings(text, unit).map((x) => Number(x.toPrecision(10)));
    if (!values.length) return { words: complaint(text, unit, data.messages), problem: UNREADABLE };
    const shown = `${values.join(" or ")} ${unit === "probability" ? "" : unit}`.trim();
    const failed = checks.map((name) => CHECKS[name]).find(({ allows }) => !values.some(allows));
    if (failed) return { words: `Read as ${shown}, but ${failed.warning(values[0])}`, problem: failed.gap };
    return { words: `Read as ${shown}.`, problem: "" };
  }

  // Adds a section to the page. Returns a list of its answer box, which a story does not have.
  function addQuestion([form, numbers]) {
    const [id, heading, number, kind, asked, checks, wording] = data.forms[form];
    const section = byId("question").content.firstElementChild.cloneNode(true);
    const part = (selector) => section.querySelector(selector);
    const [written, left, status] = [kind === "written", numbers.split(" "), part("[role=status]")];
    byId("questions").append(section);
    if (id.includes(".")) {
      section.className = "part";
      part("h3").replaceWith(document.createElement("h4"));
    }
    part("h3, h4").textContent = heading;
    part(".statement").innerHTML = wording.replaceAll("\0", () => left.shift());
    if (kind === "story") {
      section.replaceChildren(part("h3"), part(".statement"));
      return [];
    }
    const box = part({ number: "input", choice: "select", written: "textarea" }[kind]);
    for (const other of section.querySelectorAll("input, select, textarea")) if (other !== box) other.remove();
    if (kind === "choice") box.append(...[...asked].map((letter) => new Option(letter)));
    part("label").textContent = `Your answer to question ${number}`;
    part("label").htmlFor = box.id = `answer-${id}`;
    status.id = `reading-${id}`;
    box.setAttribute("aria-describedby", status.id);
    box.maxLength = data.limits[written ? "written" : "number"];
    const check = () => {
      const { words, problem } = readBack(kind === "number" ? box.value : "", asked, checks);
      if (status.textContent !== words) status.textContent = words;
      status.className = problem ? "problem" : "";
      box.setAttribute("aria-invalid", Boolean(problem));
      box.dataset.problem = problem;
      part(".in-print").textContent = box.value;
    };
    box.addEventListener("input", () => {
      check();
      keepDraft({ [id]: box.value });
      askToSaveAgain();
    });
    return [{ id, number, box, check }];
  }

  // A statement that is wider than the screen scrolls, which the keyboard must be able to do.
  function letWideStatementsScroll() {
    for (const statement of document.querySelectorAll(".statement")) {
      if (statement.scrollWidth > statement.clientWidth) statement.tabIndex = 0;
    }
  }

  function tell(words, className = "") {
    Object.assign(byId("found"), { textContent: words, className });
  }

  function closePaper() {
    paper = null;
    byId("paper").hidden = true;
    for (const filled of document.querySelectorAll("#paper h2, #questions, #saved, #found")) filled.replaceChildren();
  }

  // Leaves the page as the next student should find it.
  function endSitting(words) {
    closePaper();
    byId("student").value = "";
    byId("student").focus();
    tell(words);
  }

  async function show() {
    if (!crypto.subtle) {
      tell("This page cannot work from this address. Download it, and open it from your device.", "problem");
      return;
    }
    const typed = byId("student").value;
    const id = typed.normalize().trim().replace(/\s+/g, " ");
    const token = await tokenOf(id);
    if (typed !== byId("student").value) return;
    closePaper();
    if (!token) {
      tell("There is no paper for that id. Keep any zeros at its start, or try your username or email address. If you joined late, ask for the newest copy of this page.", "problem");
      return;
    }
    paper = { token, id, boxes: data.papers[token].flatMap(addQuestion), receipt: "" };
    // Listening opens the storage, and Chromium may give a file that opens it while loading one that keeps nothing.
    window.addEventListener("storage", followOtherTab);
    keepDraft({}); // Finds out whether the browser will keep one.
    showDraft();
    byId("paper").hidden = false;
    letWideStatementsScroll();
    const heading = byId("paper").querySelector("h2");
    heading.textContent = `Questions for ${id}`;
    heading.focus();
  }

  function save() {
    showDraft(); // A tab that was asleep may have missed a change in another.
    const content = {
      queuelib_answers: data.format,
      assignment: data.title,
      id: paper.id,
      paper: paper.token,
      saved: new Date().toISOString(),
      answers: answers(),
    };
    const name = `${data.title}-${paper.id}.json`.replace(/[^\p{L}\p{N}.@-]+/gu, "_");
    const file = new Blob([JSON.stringify(content, null, 1)], { type: "application/json" });
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name }).click();
    lastSaved.set(paper.token, JSON.stringify(content.answers));
    const which = (label, test) => {
      const numbers = paper.boxes.filter(({ box }) => test(box)).map(({ number }) => number);
      return numbers.length ? ` ${label}: question${numbers.length > 1 ? "s" : ""} ${numbers.join(", ")}.` : "";
    };
    const problems = [UNREADABLE, ...Object.values(CHECKS).map(({ gap }) => gap)];
    const gaps = which("Not answered", (box) => !box.value.trim())
      + problems.map((problem) => which(problem, (box) => box.dataset.problem === problem)).join("");
    paper.receipt = `Look for ${name} among your downloads, and hand that file in.${gaps}`;
    byId("saved").textContent = paper.receipt;
    byId("saved").scrollIntoView({ block: "nearest" });
  }

  const hasUnsavedWork = () => !isSaved() && paper.boxes.some(({ box }) => box.value.trim());

  function close() {
    const kept = unstored.has(paper.token) ? "only until you close or reload this page" : "in this browser";
    const reminder = hasUnsavedWork() ? " You must still save your answers, if you have not, and hand that file in." : "";
    endSitting(`Your paper is closed. Its draft is kept ${kept}.${reminder}`);
  }

  function forget() {
    showDraft();
    if (hasUnsavedWork() && !confirm("These answers will be lost, unless you have saved them to a file. Remove them?")) return;
    try {
      localStorage.removeItem(draftKey());
    } catch {
      // Then no draft was kept.
    }
    dropPaper("Your draft is removed from this browser, and your paper is closed.");
  }

  function dropPaper(words) {
    unstored.delete(paper.token);
    lastSaved.delete(paper.token);
    endSitting(words);
  }

  function followOtherTab({ key, newValue }) {
    if (!paper || key !== draftKey()) return;
    if (newValue === null) dropPaper("Your draft was removed in another tab, so your paper is closed here too.");
    else showDraft();
  }

  byId("show").addEventListener("click", show);
  byId("student").addEventListener("keydown", (event) => event.key === "Enter" && show());
  // Or one student's answers could be saved under the id of the student before.
  byId("student").addEventListener("input", closePaper);
  byId("save").addEventListener("click", save);
  byId("close").addEventListener("click", close);
  byId("forget").addEventListener("click", forget);
  document.addEventListener("visibilitychange", showDraft);
  window.addEventListener("resize", letWideStatementsScroll);
})();
