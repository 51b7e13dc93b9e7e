"""An existing concrete building: its description, its retrofits and its nonlinear model."""
