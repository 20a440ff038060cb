from goldenhour.vehicle.config import HeadConfig
from goldenhour.vehicle.head.ignition import ShutdownTimer


def timer_at(now, *command):
    return ShutdownTimer(HeadConfig(shutdown_after_s=600, shutdown_command=command), lambda: now[0])


def test_the_command_runs_once_after_an_unbroken_delay(tmp_path):
    now, runs = [0], tmp_path / "runs"
    timer = timer_at(now, "sh", "-c", f"echo >> {runs}")
    timer.count_down()
    timer.cancel()
    for now[0] in (500, 1099):
        timer.count_down()
    assert (timer.left_s(), runs.exists()) == (1, False)
    for now[0] in (1100, 1101):
        timer.count_down()
    assert runs.read_text() == "\n"


def test_a_failed_command_is_reported_and_tried_again(tmp_path):
    now, done = [0], tmp_path / "later" / "done"
    timer = timer_at(now, "touch", str(done))
    for now[0] in (0, 600):
        timer.count_down()
    assert "shutdown_command failed" in timer.problem
    done.parent.mkdir()
    now[0] = 660
    timer.count_down()
    assert done.exists()


def test_without_a_command_nothing_counts_down():
    timer = timer_at([0])
    timer.count_down()
    assert timer.left_s() is None
