import pytest

from tests.support.or_library import OPTIMA, read_problem, write_matrix

HEADER = "site,demand,cost,weight"


@pytest.mark.parametrize(
    ("options", "optimum"),
    [
        ("median --bases 4", pytest.approx(2982.127 * 955_113, rel=2e-7)),
        ("cover --bases 4 --within 5000", 875_247),
        ("centre --bases 4", 7403.064),
        ("set-cover --within 5000", 8),
    ],
)
def test_san_francisco_optima(answer, shared, options, optimum):
    found = answer("site", "--matrix", shared / "siting/san-francisco-matrix.csv", "--method", *options.split())
    assert (found["objective"], found["optimal"], found["rows_used"]) == (optimum, True, 3280)


def test_an_or_library_problem_as_a_matrix(answer, shared, tmp_path):
    cost, count = read_problem(shared / "siting/pmed1.txt")
    found = answer("site", "--matrix", write_matrix(cost, tmp_path / "m.csv"), "--bases", count)
    assert cost[[int(site) - 1 for site in found["bases"]]].min(axis=0).sum() == found["objective"] == OPTIMA["pmed1"]


def test_a_missing_pair_has_no_way(answer, refusal, write):
    matrix = write("m.csv", HEADER, "a,1,1,100", "a,2,,1", "b,1,50,100", "b,2,50,1", "c,3,1,1")
    found = answer("site", "--matrix", matrix, "--bases", 2)
    assert (found["bases"], found["objective"], found["rows_skipped"]) == (["b", "c"], 5051, 1)
    assert answer("site", "--matrix", matrix, "--bases", 1, "--method", "cover", "--within", 5)["objective"] == 100
    for method in ("median", "centre"):
        assert "is left out" in refusal("site", "--matrix", matrix, "--bases", 1, "--method", method)
    message = refusal("site", "--matrix", matrix, "--method", "set-cover", "--within", 5)
    assert "no site is within 5 of demand '2'. The nearest is at 50" in message


def test_a_kept_site_and_no_weights(answer, write):
    matrix = write("m.csv", "site,demand,cost", "a,1,1", "b,1,5")
    assert answer("site", "--matrix", matrix, "--bases", 1, "--keep", "b")["objective"] == 5


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("b,1,-1,2", "row 3: cost '-1' is not between 0"),
        ("b,1,far,2", "row 3: cost 'far' is not a number"),
        ("b,1,4,3", "row 3: demand '1' has weight 2 in an earlier row"),
        ("a,1,4,2", "row 3: this site and demand have cost 1 in an earlier row"),
        (",1,4,2", "row 3: site is empty"),
        ("a,2,4,", "demand '2' has no weight"),
    ],
)
def test_a_faulty_matrix_is_refused(refusal, write, row, message):
    assert message in refusal("site", "--matrix", write("m.csv", HEADER, "a,1,1,2", row), "--bases", 1)
