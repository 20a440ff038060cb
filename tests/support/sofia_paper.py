"""Results from Karagyozov and Stoyanova's tables 3 to 7 and 9."""

from goldenhour_host.planning.staffing.scenario import example_path, read_scenario
from goldenhour_host.planning.staffing.service import service_of_scenario

# Rate factor, service factor, crews, busy crews, share that does not wait.
TABLE = [
    (1, 1, [4, 4, 8, 4], 7.15, 0.967),
    (1, 1.1, [4, 4, 8, 4], 7.72, 0.955),
    (1, 1.2, [4, 5, 8, 5], 8.27, 0.960),
    (0.5, 1, [3, 3, 5, 3], 3.58, 0.971),
    (1.5, 1, [5, 5, 10, 5], 10.73, 0.957),
    (2, 1, [6, 6, 13, 6], 14.32, 0.964),
]


def sofia():
    return service_of_scenario(read_scenario(example_path("sofia")), "sofia")
