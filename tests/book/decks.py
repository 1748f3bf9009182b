"""Step through a deck in a browser, and find what does not fit on its slides."""

from contextlib import contextmanager

from tests.book.site import let_events_arrive, visit

SCREEN = {"width": 1280, "height": 720}
#: Below this, the type in an explorer or an animation cannot be read from the back of a room.
SMALLEST_SCALE = 0.8
#: Of prose on one slide. An example's statement may come near it, and little else should.
MOST_WORDS = 100

_FAULTS = """([smallest, mostWords]) => {
  const slide = Reveal.getCurrentSlide(), faults = [];
  const measuredByParent = "mjx-math *, mjx-assistive-mml, mjx-assistive-mml *, svg *";
  for (const column of slide.querySelectorAll(".column")) {
    const room = column.getBoundingClientRect();
    const worst = { right: 0, bottom: 0 };
    for (const node of column.querySelectorAll(`*:not(${measuredByParent})`)) {
      const box = node.getBoundingClientRect();
      if (!box.width) continue;
      const hidden = node.matches("pre") ? node.scrollWidth - node.clientWidth : 0;
      worst.right = Math.max(worst.right, box.right - room.right, room.left - box.left, hidden);
      worst.bottom = Math.max(worst.bottom, box.bottom - Math.min(room.bottom, innerHeight));
    }
    if (worst.right > 1) faults.push(`too wide by ${Math.ceil(worst.right)} px`);
    if (worst.bottom > 1) faults.push(`too tall by ${Math.ceil(worst.bottom)} px`);
  }
  for (const node of slide.querySelectorAll("h1, h2, .opening p")) {
    if (node.scrollWidth > node.clientWidth || node.getBoundingClientRect().bottom > innerHeight) {
      faults.push("its title does not fit");
    }
  }
  for (const { style: { scale } } of slide.querySelectorAll(".live > div")) {
    if (!(scale >= smallest)) faults.push(`its explorer or animation has the scale ${scale}`);
  }
  if (slide.querySelector("mjx-merror, .math:not(:has(mjx-container)), mjx-mtext[style*=red]")) {
    faults.push("a formula is not typeset");
  }
  const prose = slide.cloneNode(true);
  prose.querySelectorAll("aside, footer, h2, figure, table, pre, .math").forEach((x) => x.remove());
  const words = prose.textContent.match(/[A-Za-z][\\w’-]*/g)?.length ?? 0;
  if (words > mostWords) faults.push(`it has ${words} words`);
  return faults.map((fault) => `${slide.querySelector("h1, h2").textContent}: ${fault}`);
}"""


@contextmanager
def open_deck(browser, address, **options):
    with visit(browser, address, viewport=SCREEN, **options) as page:
        page.wait_for_function(
            "Reveal.isReady() && !document.querySelector('.live > :not(.is-live)')"
        )
        yield page


def each_slide(page):
    """Show each slide in turn with all its steps, and yield what is wrong with it."""
    for index in range(page.evaluate("Reveal.getTotalSlides()")):
        is_live = page.evaluate(
            """async (index) => {
              Reveal.slide(index);
              const steps = Reveal.getCurrentSlide().querySelectorAll(".fragment");
              for (const step of steps) step.classList.add("visible");
              document.body.offsetHeight;  // A font is asked for when its text is laid out.
              await document.fonts.ready;
              return Boolean(Reveal.getCurrentSlide().querySelector(".live"));
            }""",
            index,
        )
        if is_live:
            let_events_arrive(page)
            let_events_arrive(page)
        yield [
            f"slide {index + 1}, {fault}"
            for fault in page.evaluate(_FAULTS, [SMALLEST_SCALE, MOST_WORDS])
        ]
