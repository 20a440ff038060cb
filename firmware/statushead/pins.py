"""The Pico's GPIO numbers. A test holds hardware/wiring.yml to them."""

# Status key to pin. A key joins its pin to ground.
KEYS = {1: 6, 2: 7, 3: 8, 4: 9, 5: 10, 6: 11, 7: 12, 8: 13, 0: 14}
DISPLAY_BUS = 0
DISPLAY_SDA = 4
DISPLAY_SCL = 5
BUZZER = 16
LAMP = 17
# An optocoupler pulls it low while the ignition is on.
IGNITION = 18
