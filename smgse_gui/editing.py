"""The author's edits to examples and steps, each as one undoable change."""

from dataclasses import replace

from smgse_engine.corpus import Example, Step, merge
from smgse_engine.corpus.editing import with_steps, with_text
from smgse_engine.corpus.model import Corpus, fresh_ids
from smgse_engine.formats.importing import import_text
from smgse_engine.wording import counted
from smgse_gui.document import Selection
from smgse_gui.session import Session

BLANK = Example(id="example", steps=())


def _taken(session: Session) -> set[str]:
    """The ids in use, with those of deleted originals, whose variants a new example must not inherit."""
    examples = session.corpus.examples
    return {example.id for example in examples} | {example.origin.example for example in examples if example.origin}


def _renamed(examples: tuple[Example, ...], taken: set[str]) -> list[Example]:
    return [example.replace(id=next(fresh_ids(example.id, taken))) for example in examples]


def new_example(session: Session) -> None:
    family = session.example.family if session.example else ""
    insert_example(session, "add an example", BLANK.replace(family=family))


def duplicate_example(session: Session) -> None:
    if session.example:
        insert_example(session, "duplicate an example", session.example.replace(origin=None))


def insert_example(session: Session, text: str, example: Example) -> None:
    """After the selected one, with an id of its own."""
    examples = session.corpus.examples
    place = min(session.selection.example + 1, len(examples))
    added = _renamed((example,), _taken(session))
    session.edit(
        text, session.corpus.replace(examples=(*examples[:place], *added, *examples[place:])), Selection(place, 1)
    )


def add_imported(session: Session, imported: Corpus) -> None:
    """At the end, in place of the one empty example that a new corpus starts with."""
    kept = () if session.corpus.examples == (BLANK,) else session.corpus.examples
    added = _renamed(imported.examples, _taken(session))
    fields = merge([session.corpus.replace(examples=()), imported.replace(examples=())]).corpus
    session.edit("import", fields.replace(examples=(*kept, *added)), Selection(len(kept), 1))


def delete_examples(session: Session, places: set[int]) -> None:
    if places:
        kept = tuple(example for place, example in enumerate(session.corpus.examples) if place not in places)
        session.edit("delete examples", session.corpus.replace(examples=kept), Selection(min(places), 1))
        session.said.emit(f"Deleted {counted(len(places), 'example')}. Edit ▸ Undo takes that back.")


def rename(session: Session, id: str) -> None:
    """Gives the selected example another id, and tells its variants."""
    example, place = session.example, session.selection.example
    if example is None or id == example.id:
        return
    if not id or id in _taken(session):
        session.said.emit(f"The id {id} is in use." if id else "An example needs an id.")
        return

    def told(other: Example) -> Example:
        follows = other.origin and other.origin.example == example.id
        return other.replace(origin=other.origin.replace(example=id)) if follows and other.origin else other

    examples = (
        other.replace(id=id) if at == place else told(other) for at, other in enumerate(session.corpus.examples)
    )
    session.edit("change the id", session.corpus.replace(examples=tuple(examples)))


def set_family(session: Session, places: set[int], family: str) -> None:
    examples = tuple(
        e.replace(family=family) if place in places else e for place, e in enumerate(session.corpus.examples)
    )
    session.edit("change the family", session.corpus.replace(examples=examples))


def move_example(session: Session, by: int) -> None:
    """Past its neighbour as the list shows it: within its family, or else past a whole family."""
    examples, place = list(session.corpus.examples), session.selection.example
    if not examples:
        return
    family = examples[place].family
    others = range(place + by, len(examples) if by > 0 else -1, by)
    firsts = {example.family: at for at, example in reversed(list(enumerate(examples)))}
    beside = (
        at for at in others if examples[at].family == family or (not family and firsts[examples[at].family] == at)
    )
    if (other := next(beside, None)) is not None:
        examples.insert(other, examples.pop(place))
        session.edit(
            "move an example",
            session.corpus.replace(examples=tuple(examples)),
            replace(session.selection, example=other),
        )


def type_step(session: Session, place: int, text: str) -> None:
    """`place` may be one past the last step, and there may be no example yet."""
    example = session.example or BLANK
    if place == len(example.steps):
        example = with_steps(example, [*range(place), Step(text=text)])
    else:
        example = with_text(example, place, text)
    session.edit_example("typing", example, Selection(session.selection.example, place), key=("step", place))


def retype_steps(session: Session, text: str, texts: dict[int, str]) -> None:
    if example := session.example:
        for place, new in texts.items():
            example = with_text(example, place, new)
        session.edit_example(text, example)


def paste_steps(session: Session, place: int, text: str) -> bool:
    """Puts the steps in `text` where step `place` is; further examples go after this one.

    Returns False, having done nothing, if the text is no more than one step as it stands.
    """
    imported = import_text(text)
    if not imported.corpus.examples:
        return False
    first, *more = imported.corpus.examples
    if not more and first.texts == (text.strip(),) and "\n" not in text:
        return False
    example = session.example or BLANK
    count, steps = len(example.steps), list(first.steps)
    if place < count:  # the step that was pasted into keeps its annotations, stale if need be
        example = with_text(example, place, steps[0].text)
        note = "\n".join(filter(None, (example.steps[place].note, steps.pop(0).note)))
        example = example.replace(
            steps=tuple(s.replace(note=note) if at == place else s for at, s in enumerate(example.steps))
        )
    kept = min(place + 1, count)
    example = with_steps(example, [*range(kept), *steps, *range(kept, count)]).replace(
        title=example.title or first.title
    )
    selection = Selection(session.selection.example, place + len(first.steps) - 1)
    session.edit_example("paste steps", example, selection, more=_renamed(tuple(more), _taken(session) | {example.id}))
    extra = f", and {counted(len(more), 'more example')} after this one" if more else ""
    session.said.emit(f"Pasted {counted(len(first.steps), 'step')}{extra}.")
    return True


def _rearrange(session: Session, text: str, order: list[int | Step], step: int) -> None:
    if session.example:
        session.edit_example(text, with_steps(session.example, order), Selection(session.selection.example, step))


def _order(session: Session) -> list[int | Step]:
    return list(range(len(session.example.steps) if session.example else 0))


def insert_step(session: Session, below: bool, copy: bool = False) -> None:
    if step := session.step:
        order, place = _order(session), session.selection.step + below
        order.insert(place, Step(text=step.text, note=step.note) if copy else Step(text=""))
        _rearrange(session, "duplicate a step" if copy else "insert a step", order, place)


def delete_step(session: Session) -> None:
    if session.step:
        order, place = _order(session), session.selection.step
        del order[place]
        _rearrange(session, "delete a step", order, place - 1)


def move_step(session: Session, by: int) -> None:
    order, place = _order(session), session.selection.step
    if session.step and 0 <= place + by < len(order):
        order.insert(place + by, order.pop(place))
        _rearrange(session, "move a step", order, place + by)


def add_sibling(session: Session, sibling: Example) -> None:
    """After the selected example and in its family, which is founded if it has none."""
    if example := session.example:
        family = example.family or example.id
        added = _renamed((sibling.replace(family=family),), _taken(session))
        session.edit_example(
            "add an example", example.replace(family=family), Selection(session.selection.example + 1, 1), more=added
        )
