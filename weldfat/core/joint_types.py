"""What each type of joint is.

No field of a type has a default, so a new type must state each of them. The case file takes its
choices from here, and core/codes/classes.py has the rules for each kind of detail.
"""

from enum import Enum, auto, unique
from typing import Literal, NamedTuple, TypeAlias

# The sections that can be drawn and meshed.
Section: TypeAlias = Literal[
    "butt", "single-butt", "tee", "cruciform", "load-carrying-cruciform", "tube-to-plate"
]


class Faces(Enum):
    """The faces of the loaded plate that have a toe."""

    FRONT = auto()
    BOTH = auto()
    AS_ATTACHED = auto()  # those that carry an attachment


class RootKind(Enum):
    """Where the load passes the root of a weld."""

    NONE = auto()
    BUTT = auto()  # on the back face of a butt weld
    THROATS = auto()  # between two fillet welds, whose throats carry the load
    UNMODELLED = auto()  # in a fillet weld whose stress is not known


@unique
class DetailKind(Enum):
    """A heading in the codes' rules for a class. Its value is its name in the output."""

    BUTT = "butt"
    ONE_SIDED_BUTT = "one-sided butt"
    TRANSVERSE_ATTACHMENT = "transverse attachment"
    LONGITUDINAL_ATTACHMENT = "longitudinal attachment"
    LOAD_CARRYING_CRUCIFORM = "load-carrying cruciform"
    TUBE_TO_PLATE = "tube to plate"
    COVER_PLATE = "cover plate"
    LAP = "lap"


class Sketch(Enum):
    """The pictures of a section that the report can draw."""

    BUTT = auto()
    TOP_PLATE = auto()  # a plate that lies on the loaded one
    ATTACHMENT = auto()  # a plate, gusset or tube that stands across the loaded one


class JointType(NamedTuple):
    """One choice of joint type. Whatever needs a model that the type has not refuses it."""

    name: str
    is_butt: bool  # Its welds are butt welds, and not fillets.
    is_tube: bool  # Its loaded part is a tube, and not a plate.
    faces: Faces
    root: RootKind
    root_risk: str  # In words, what can happen if the root is not checked.

    bead: Section | None  # The section that models its bead, for Kt, Kf and residual stress.
    has_gusset_end: bool  # The end of a gusset raises the stress on that section.
    has_crack_model: bool  # The solutions for a crack at a toe that lies across the load hold.
    sketch: Sketch | None  # The report leaves the picture out if there is none.

    least_misalignment: float  # IIW's least factor for misalignment on a local stress.
    covered_misalignment: float  # The factor for misalignment that IIW's nominal classes hold.
    detail_kind: DetailKind | None  # Only a joint of no stated type has none.
    class_by_overlap: bool  # Its rules measure the attachment's length, and not its thickness.
    hot_spot_class: Literal["90", "100"] | None  # The usual one in steel, by IIW and EN.


_TYPES = (
    JointType(
        name="butt",
        is_butt=True,
        is_tube=False,
        faces=Faces.BOTH,
        root=RootKind.NONE,
        root_risk="",
        bead="butt",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.BUTT,
        least_misalignment=1.25,
        covered_misalignment=1.3,
        detail_kind=DetailKind.BUTT,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="single-butt",
        is_butt=True,
        is_tube=False,
        faces=Faces.FRONT,
        root=RootKind.BUTT,
        root_risk="a butt welded from one side may fail first from its root",
        bead="single-butt",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.BUTT,
        least_misalignment=1.25,
        covered_misalignment=1.3,
        detail_kind=DetailKind.ONE_SIDED_BUTT,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="tee",
        is_butt=False,
        is_tube=False,
        faces=Faces.FRONT,
        root=RootKind.NONE,
        root_risk="",
        bead="tee",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.ATTACHMENT,
        least_misalignment=1.2,
        covered_misalignment=1.25,
        detail_kind=DetailKind.TRANSVERSE_ATTACHMENT,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="cruciform",
        is_butt=False,
        is_tube=False,
        faces=Faces.BOTH,
        root=RootKind.NONE,
        root_risk="",
        bead="cruciform",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.ATTACHMENT,
        least_misalignment=1.1,
        covered_misalignment=1.25,
        detail_kind=DetailKind.TRANSVERSE_ATTACHMENT,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="load-carrying-cruciform",
        is_butt=False,
        is_tube=False,
        faces=Faces.BOTH,
        root=RootKind.THROATS,
        root_risk="a load-carrying cruciform often fails first from its root",
        bead="load-carrying-cruciform",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.ATTACHMENT,
        least_misalignment=1.4,
        covered_misalignment=1.45,
        detail_kind=DetailKind.LOAD_CARRYING_CRUCIFORM,
        class_by_overlap=False,
        hot_spot_class="90",
    ),
    JointType(
        name="tube-to-plate",
        is_butt=False,
        is_tube=True,
        faces=Faces.BOTH,  # the two sides of the tube
        root=RootKind.UNMODELLED,
        root_risk="a tube's fillet weld may fail first from its root",
        bead="tube-to-plate",
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.ATTACHMENT,
        least_misalignment=1.0,
        covered_misalignment=1.15,
        detail_kind=DetailKind.TUBE_TO_PLATE,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="longitudinal-attachment",
        is_butt=False,
        is_tube=False,
        faces=Faces.AS_ATTACHED,
        root=RootKind.NONE,
        root_risk="",
        bead="cruciform",
        has_gusset_end=True,
        has_crack_model=True,
        sketch=Sketch.ATTACHMENT,
        least_misalignment=1.2,
        covered_misalignment=1.15,
        detail_kind=DetailKind.LONGITUDINAL_ATTACHMENT,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="cover-plate",
        is_butt=False,
        is_tube=False,
        faces=Faces.FRONT,
        root=RootKind.NONE,
        root_risk="",
        bead=None,
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.TOP_PLATE,
        least_misalignment=1.2,
        covered_misalignment=1.15,
        detail_kind=DetailKind.COVER_PLATE,
        class_by_overlap=False,
        hot_spot_class="100",
    ),
    JointType(
        name="lap",
        is_butt=False,
        is_tube=False,
        faces=Faces.BOTH,
        root=RootKind.UNMODELLED,
        root_risk="a lap joint's fillet welds may fail first through their throats",
        bead=None,
        has_gusset_end=False,
        has_crack_model=True,
        sketch=Sketch.TOP_PLATE,
        least_misalignment=1.4,
        covered_misalignment=1.15,
        detail_kind=DetailKind.LAP,
        class_by_overlap=True,
        hot_spot_class="90",
    ),
)
JOINT_TYPES = {kind.name: kind for kind in _TYPES}

# A joint of no stated type may have a toe on either face, and the largest misalignment.
UNSTATED = JointType(
    name="",
    is_butt=False,
    is_tube=False,
    faces=Faces.BOTH,
    root=RootKind.NONE,
    root_risk="",
    bead=None,
    has_gusset_end=False,
    has_crack_model=True,
    sketch=Sketch.BUTT,
    least_misalignment=max(kind.least_misalignment for kind in _TYPES),
    covered_misalignment=min(kind.covered_misalignment for kind in _TYPES),
    detail_kind=None,
    class_by_overlap=False,
    hot_spot_class="100",
)
