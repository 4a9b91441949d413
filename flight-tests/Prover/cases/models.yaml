monitor: models
inputs:
  heat: bool
  temperature: {type: double, model: 20.0 fby temperature + (if heat then 0.7 else -0.3)}
prove:
  mild_at_15: temperature < 30
  model_is_fresh: fresh(temperature)
