"""The pane for a problem's map, board, surface or cost curves."""

from tracer.model.events import Generated
from tracer.pictures.drawing import Picture
from tracer.pictures.sketch import key, sketch
from tracer.trace.state import State
from tracer.tui.lines import Lines


class PicturePane(Lines):
    def show_picture(self, picture: Picture, state: State, chosen: Generated | None, top: int) -> None:
        drawings = picture.of_step(state, chosen)
        self.set_title(picture.name.title() + f": {picture.note}" * bool(picture.note))
        self.foot = [key(drawings)]
        lines = sketch(drawings, self.size.width, self.room)
        self.show(len(lines), lines.__getitem__)
        self.scroll_lines(top)

    def page_from(self, top: int, by: int) -> int:
        """The first line in view, `by` pages on. Pages share a line, which keeps rows of tiles whole."""
        page, last = max(self.room - 1, 1), max(self.count - self.room, 0)
        return min(max((-(-min(top, last) // page) + by) * page, 0), last)

    def hints(self) -> list[str]:
        """Not the count of lines, which would be taken for a count of units."""
        return ["k: back"] * (self.top > 0) + ["j: more units"] * (self.top + self.room < self.count)
