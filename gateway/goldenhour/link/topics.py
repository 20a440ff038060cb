"""MQTT topics. A unit may publish only below `up/<unit>` and read only `down/<unit>` and `all`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topics:
    region: str

    @property
    def root(self) -> str:
        return f"gh/v1/{self.region}"

    def up(self, unit: str, name: str) -> str:
        return f"{self.root}/up/{unit}/{name}"

    def down(self, unit: str, name: str) -> str:
        return f"{self.root}/down/{unit}/{name}"

    def all(self, name: str) -> str:
        return f"{self.root}/all/{name}"

    def read_by_unit(self, unit: str) -> list[str]:
        return [self.down(unit, "+"), self.all("+")]

    def read_by_control(self) -> list[str]:
        """Its own heartbeat too: hearing that is how control knows that its link works."""
        return [self.up("+", "+"), self.all("heartbeat")]

    @staticmethod
    def sender_and_name(topic: str) -> tuple[str, str]:
        *_, sender, name = topic.split("/")
        return sender, name
