from goldenhour.dispatch.cpst.greedy import repair
from tests.support.tiny_problems import along_a_road, casualty, hospital, plan_of, vehicle, written

FAR_THEN_NEAR = [casualty("far", 40), casualty("near", 5)]


def test_a_running_order_stands_even_where_a_better_one_exists():
    assert written(repair(along_a_road(FAR_THEN_NEAR), plan_of(A="far>H, near>H"))) == {"A": "far>H, near>H"}


def test_what_has_gone_drops_out_and_its_casualties_are_placed_again():
    running = plan_of(A="admitted>H, far>H", Broken="near>H")

    assert written(repair(along_a_road(FAR_THEN_NEAR), running)) == {"A": "near>H, far>H"}


def test_a_new_severity_3_goes_ahead_of_waiting_severity_2_even_from_far_away():
    casualties = [casualty("a", 1, priority=2.7), casualty("b", 2, priority=2.7), casualty("new", 60, severity=3)]

    assert written(repair(along_a_road(casualties), plan_of(A="a>H, b>H"))) == {"A": "new>H, a>H, b>H"}


def test_trips_to_a_closed_hospital_keep_their_turn_and_go_to_another():
    problem = along_a_road(FAR_THEN_NEAR, hospitals=[hospital(), hospital("Distant", 200)])

    assert written(repair(problem, plan_of(A="far>Closed, near>Closed"))) == {"A": "far>H, near>H"}


def test_a_higher_priority_takes_a_promised_bed_and_an_equal_one_does_not():
    def after(priority):
        casualties = [casualty("new", priority=priority), casualty("promised", priority=1)]
        return written(repair(along_a_road(casualties, hospitals=[hospital(beds=(0, 1, 0))]), plan_of(A="promised>H")))

    assert after(priority=2) == {"A": "new>H"}
    assert after(priority=1) == {"A": "promised>H"}


def test_a_trip_gives_way_to_a_pin_when_there_is_another_bed_for_it():
    casualties = [casualty("kept", priority=2), casualty("pinned", pinned_hospital="H")]
    hospitals = [hospital(beds=(0, 1, 0)), hospital("Other", 15, (0, 1, 0))]

    assert written(repair(along_a_road(casualties, hospitals=hospitals), plan_of(A="kept>H"))) == {
        "A": "kept>Other, pinned>H"
    }


def test_a_new_pin_moves_only_its_casualty():
    casualties = [*FAR_THEN_NEAR, casualty("c", pinned_vehicle="B")]
    problem = along_a_road(casualties, [vehicle("A"), vehicle("B")])

    assert written(repair(problem, plan_of(A="far>H, c>H, near>H"))) == {"A": "far>H, near>H", "B": "c>H"}


def test_a_trip_that_no_longer_fits_its_vehicle_is_split_in_order():
    problem = along_a_road([*FAR_THEN_NEAR, casualty("c")], [vehicle(capacity=2)])

    assert written(repair(problem, plan_of(A="far c near>H"))) == {"A": "far c>H, near>H"}
