"""Older copies of jupyterhub_config.py import this name from here."""

from seismolab.jobs.solver_queue import prepare as prepare
