"""Configurations as data: tables, JSON, FeatureIDE's XML, and lists of names."""

from cnf.formats.configurations.configuration import Configuration
from cnf.formats.configurations.reader import read_configurations
from cnf.formats.configurations.writer import configuration_lines, write_configurations

__all__ = ["Configuration", "configuration_lines", "read_configurations", "write_configurations"]
