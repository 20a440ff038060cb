"""A simulated GPS receiver."""

from goldenhour_host.simulation.gps.pty_port import PtyPort
from goldenhour_host.simulation.gps.sentences import nmea_epoch

__all__ = ["PtyPort", "nmea_epoch"]
