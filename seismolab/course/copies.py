"""Older copies of jupyterhub_config.py import this name from here."""

from seismolab.course.notebooks import START as START
