# One device with two panels. `run` adds a platform.
esphome: {name: kitchen}
api:
mdns: {disabled: true}
logger: {level: WARN}

substitutions: {stb_pin: "4", clk_pin: "5", dio_pin: "13"}
packages:
  panel: !include panel.yaml
  fryer: !include {file: fryer.yaml, vars: {clk_pin: "12", dio_pin: "14"}}

sensor:
  - id: !extend panel_tap_field_water
    icon: mdi:hot-tub
