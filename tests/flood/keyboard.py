"""Takes the pointer away: whatever a step would tap or fill in, it must reach and work by keys."""

from playwright.sync_api import Locator, expect

from tests.browser.device import Device

MOST_KEYS = 400

# The key that leads towards the control that a tap on the element would work, or none once there.
NEXT_KEY = """(element) => {
  const controls = "a, button, input, select, textarea, summary, label, [tabindex]";
  const tapped = element.querySelector(":scope > a:only-child") ?? element.closest(controls);
  const wanted = tapped?.control ?? tapped;
  if (!wanted) throw new Error(`Only a pointer works ${element.outerHTML.slice(0, 200)}`);
  const now = document.activeElement;
  if (now === wanted) return "";
  if (now.type === "radio" && now.name === wanted.name) return "ArrowDown";
  const isBefore = now.compareDocumentPosition(wanted) & Node.DOCUMENT_POSITION_PRECEDING;
  return isBefore ? "Shift+Tab" : "Tab";
}"""

# What is wrong with how the focus looks, if anything.
UNSEEN = """() => {
  const now = document.activeElement;
  if (now === document.body) return "";
  const isMarked = (each) => {
    const { outlineStyle, outlineWidth } = getComputedStyle(each);
    return outlineStyle !== "none" && parseFloat(outlineWidth) > 0;
  };
  const near = [...(now.labels ?? []), now, now.parentElement, now.nextElementSibling];
  const marked = near.find((each) => each && isMarked(each));
  const name = now.outerHTML.slice(0, 120);
  if (!marked) return `The focus does not show on ${name}`;
  const isInSight = [...marked.getClientRects()].some(({ left, top, width, height }) =>
    [0.1, 0.5, 0.9].some((part) =>
      marked.contains(document.elementFromPoint(left + width / 2, top + height * part)),
    ),
  );
  return isInSight ? "" : `The focus is out of sight on ${name}`;
}"""


class Keyboard:
    def __init__(self):
        self.faults, self.walks = set(), []
        Locator.click = lambda control: self.work(control)
        Locator.check = lambda control: control.is_checked() or self.work(control)
        Locator.fill = lambda control, text: self.fill(control, text)
        Locator.select_option = lambda control, *value, **by: self.select(control, *value, **by)
        Locator.press = lambda control, key: self.reach(control).press(key)
        Device.draw = lambda device, *_: device.button("Sign with a cross").click()

    def reach(self, control):
        page = control.page
        expect(control).to_be_visible()
        expect(control).to_be_enabled()
        for count in range(MOST_KEYS):
            if not (key := control.evaluate(NEXT_KEY)):
                self.walks.append((count, control.evaluate("(it) => it.outerHTML.slice(0, 120)")))
                return page.keyboard
            page.keyboard.press(key)
            if page.evaluate(UNSEEN):
                # It may still be scrolling.
                page.wait_for_timeout(300)
                self.faults |= {page.evaluate(UNSEEN)} - {""}
        raise AssertionError(f"No key leads to {control}.")

    def work(self, control):
        keys = self.reach(control)
        keys.press(
            "Space" if control.page.locator("input:focus:not([type=submit])").count() else "Enter"
        )

    def fill(self, control, text):
        keys = self.reach(control)
        keys.press("Control+a")
        keys.insert_text(text) if text else keys.press("Delete")

    def select(self, control, value=None, index=None):
        keys = self.reach(control)
        if index is None:
            values = control.evaluate("(it) => [...it.options].map(({ value }) => value)")
            index = values.index(value)
        steps = index - control.evaluate("(it) => it.selectedIndex")
        for _ in range(abs(steps)):
            keys.press("ArrowDown" if steps > 0 else "ArrowUp")
        assert control.evaluate("(it) => it.selectedIndex") == index
