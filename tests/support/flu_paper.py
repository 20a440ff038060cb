"""Tables 5 and 6 of Chogovadze, Kiviladze and Surguladze (2018): the cases, then both scores."""

CASES = [
    (1, 62, 39.2, "", "", 50, 40),
    (2, 3, 38.3, "Vomit.", "", 48, 54),  # Printed as 68 and 90, with an infant's points for vomiting.
    (3, 5, 38.5, "Diar.", "", 53, 63),
    (4, 75, 38.7, "Sh. breath", "Heart Dis.", 107, 153),
    (5, 61, 39.2, "Sh. breath", "Heart Dis.", 120, 110),
    (6, 8, 39.1, "Sh. breath", "", 90, 80),
    (7, 55, 38.2, "", "Diabet", 55, 45),
    (8, 12, 39.5, "Sh. breath", "Asthma", 140, 130),
    (9, 0.2, 37.9, "Diar.", "", 65, 100),
    (10, 36, 37.8, "", "Pregn.", 60, 50),
    (11, 80, 34.5, "Diar.", "", 62, 76.5),
    (12, 0.1, 38.9, "Sh. breath", "Heart Dis.", 120, 270),
    (13, 40, 39.7, "Sh. breath", "", 90, 80),
    (14, 70, 38.1, "Vomit.", "", 47, 51),
    (15, 47, 39.4, "", "Heart Dis.", 80, 70),
    (16, 66, 37.7, "", "Diabet", 52, 59.5),
    (17, 39, 38.4, "Sh. Breath", "Diabet", 95, 85),
    (18, 50, 38.3, "Vomit.", "Heart Dis.", 70, 60),
    (19, 15, 39.8, "Sh. breath", "", 90, 80),
    (20, 24, 38.6, "Vomit.", "Pregn.", 80, 70),
]
HEADER = "id,age,temperature,symptoms,conditions\n"
CSV = HEADER + "".join(",".join(map(str, case[:5])) + "\n" for case in CASES)
