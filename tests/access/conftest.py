from tests.support.brokers import broker, broker_kind, connect, deployment

__all__ = ["broker", "broker_kind", "connect", "deployment"]
