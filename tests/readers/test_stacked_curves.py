"""A file that holds one curve after another is not blended into one."""

import pytest

from weldfat.case.keys import KEYS
from weldfat.errors import InputError
from weldfat.readers.points import read_points

AXES = KEYS["joint.stress_path"].axes
AXIAL = "load,depth,stress\naxial,0,2\naxial,1,1.2\naxial,2,1\n"


def test_a_profile_of_two_loads_is_refused(tmp_path):
    path = tmp_path / "profile.csv"
    path.write_text(AXIAL, "utf-8")
    assert read_points(path, None, AXES).y.tolist() == [2, 1.2, 1]
    path.write_text(AXIAL + "bending,0,1.7\nbending,1,0.9\nbending,2,0.6\n", "utf-8")
    with pytest.raises(InputError, match=r'line 5: a second curve starts.*"bending"'):
        read_points(path, None, AXES)
