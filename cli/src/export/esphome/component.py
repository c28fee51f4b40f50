"""Connects the entities of the package to the listener on the display's bus."""

from typing import Any

import esphome.codegen as cg
import esphome.config_validation as cv
from esphome import pins
from esphome.components import binary_sensor, sensor, text_sensor
from esphome.const import CONF_ID, CONF_NUMBER, CONF_SOURCE
from esphome.core import CORE

AUTO_LOAD = ["binary_sensor", "sensor", "text_sensor"]

CONF_INDICES = "indices"
CONF_ENTITIES = "entities"
PIN_KEYS = ("stb_pin", "clk_pin", "dio_pin")

namespace = cg.esphome_ns.namespace(__name__.rpartition(".")[2])
Tap = namespace.class_("Tap", cg.Component)
Source = namespace.enum("Source", is_class=True)

# What an entity can show, and the kind of entity that it then is.
ENTITY_TYPES = {
    "number": sensor.Sensor,
    "bar": sensor.Sensor,
    "damage": sensor.Sensor,
    "text": text_sensor.TextSensor,
    "icon": binary_sensor.BinarySensor,
    "icon_blinks": binary_sensor.BinarySensor,
    "field_blinks": binary_sensor.BinarySensor,
    "key": binary_sensor.BinarySensor,
    "bus": binary_sensor.BinarySensor,
}

ENTITY_SCHEMA = cv.typed_schema(
    {
        source: {
            cv.Required(CONF_ID): cv.use_id(entity_type),
            cv.Optional(CONF_INDICES, default=[]): cv.ensure_list(cv.uint8_t),
        }
        for source, entity_type in ENTITY_TYPES.items()
    },
    key=CONF_SOURCE,
)

CONFIG_SCHEMA = cv.Schema(
    {
        cv.GenerateID(): cv.declare_id(Tap),
        cv.Optional("stb_pin"): pins.internal_gpio_input_pin_schema,
        cv.Required("clk_pin"): pins.internal_gpio_input_pin_schema,
        cv.Required("dio_pin"): pins.internal_gpio_input_pin_schema,
        cv.Required(CONF_ENTITIES): cv.ensure_list(ENTITY_SCHEMA),
    }
).extend(cv.COMPONENT_SCHEMA)


def refuse_pins_without_interrupts(config: dict[str, Any]) -> None:
    for key in PIN_KEYS:
        if CORE.is_esp8266 and key in config and config[key][CONF_NUMBER] == 16:
            raise cv.Invalid("GPIO16 has no interrupt: choose another pin", [key])


FINAL_VALIDATE_SCHEMA = refuse_pins_without_interrupts


async def to_code(config: dict[str, Any]) -> None:
    tap = cg.new_Pvariable(config[CONF_ID])
    await cg.register_component(tap, config)
    for key in PIN_KEYS:
        if key in config:
            cg.add(getattr(tap, f"set_{key}")(await cg.gpio_pin_expression(config[key])))
    for entity in config[CONF_ENTITIES]:
        source = getattr(Source, entity[CONF_SOURCE].upper())
        cg.add(tap.add(await cg.get_variable(entity[CONF_ID]), source, entity[CONF_INDICES]))
