"""The pane for a problem's map, board or surface."""

from tracer.model.events import Generated
from tracer.pictures.drawing import Picture
from tracer.pictures.sketch import key, sketch
from tracer.trace.state import State
from tracer.tui.lines import Lines


class PicturePane(Lines):
    def show_picture(self, picture: Picture, state: State, chosen: Generated | None) -> None:
        drawings = picture.of_step(state, chosen)
        self.set_title(picture.name.title() + f": {picture.note}" * bool(picture.note))
        self.foot = [key(drawings)]
        lines = sketch(drawings, self.size.width, self.room)
        self.show(len(lines), lines.__getitem__)
