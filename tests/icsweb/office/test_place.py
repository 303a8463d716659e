import pytest

from icsweb.office.place import read_area, spell_area

POINT, TRIANGLE = "49.25,-123.125", "49.1,-123.1 49.2,-123.1 49.2,-123.3 49.1,-123.1"


@pytest.mark.parametrize(
    ("typed", "shapes"),
    [
        (" \r\n", []),
        ("49.25, -123.125", [POINT]),
        ("\ufeff(49.25\u00a0\t−123.125)\r\n", [POINT]),
        ("49.25N 123.125W", [POINT]),
        ("W123.125, N49.25", [POINT]),
        ("49°15′00″N, 123°07′30″W", [POINT]),
        ("49 15 n 123 7.5 w", [POINT]),
        ("49°15' -123°7'30''", [POINT]),
        ("-0°30' 0.25", ["-0.5,0.25"]),
        ("49.25,-123.125 5", [f"{POINT} 5"]),
        ("49.25, -123.125, 800 m", [f"{POINT} 0.8"]),
        ("49.25N 123.125W\nRadius: 2 miles", [f"{POINT} 3.218688"]),
        ("49.1 -123.1\n49.2 -123.1\n49.2 -123.3", [TRIANGLE]),
        ("49.1,-123.1; 49.2,-123.1; 49.2,-123.3; 49.1,-123.1", [TRIANGLE]),
        (f"{POINT} 1km\n \n\n{TRIANGLE}\n\n49, 12", [f"{POINT} 1", TRIANGLE, "49,12"]),
    ],
)
def test_a_place_is_read_however_it_is_written_and_shown_so_that_it_reads_back(typed, shapes):
    area = read_area(typed)
    assert [str(shape) for shape in area] == shapes
    assert read_area(spell_area(area)) == area


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("12 Mill Road", "street address has its own box"),
        ("POINT(12.5 49.1)", "“point” is not part"),
        ("-123.125, 49.25", "Latitude comes first"),
        ("49.25, 200", "longitude within"),
        ("49.25", "a latitude and a longitude"),
        ("49.25, -123.125, 5", "radius needs its unit"),
        ("49.25, -123.125 1,500 m", "radius needs its unit"),
        ("49.25N 123.125W 5", "radius its unit"),
        ("49,1 12,2\n49,3 12,4\n49,5 12,1", "with a point, not a comma"),
        ("49.1, -123.1\n49.2, -123.2", "three corners or more"),
        ("49.1N 12.1S", "one of E and W"),
        ("-49.1N 12.1E", "not an angle"),
        ("49.1.2, 12.1", "not an angle"),
        ("49°75'N 12°E", "under 60"),
        (f"{TRIANGLE} 5 km", "has no radius"),
        ("49.1, 12.1 30000 km", "20,000 km"),
    ],
)
def test_a_place_that_could_be_misread_is_refused_with_the_cause(typed, cause):
    with pytest.raises(ValueError, match=cause):
        read_area(typed)
