"""Ground motions: the library, files, intensity measures, processing, scaling and spectra."""

from seismolab.motions.formats import read_records
from seismolab.motions.library import list_records, load_record, record_table
from seismolab.motions.measures import IntensityMeasures, intensity_measures
from seismolab.motions.processing import bandpass, correct_baseline
from seismolab.motions.record import Record
from seismolab.motions.scaling import SpectrumScaling, scale_to_pga, scale_to_sa, scale_to_spectrum
from seismolab.motions.spectra import (
    InelasticSpectrum,
    Spectrum,
    constant_ductility_spectrum,
    constant_strength_spectrum,
    respond,
    response_spectrum,
    rotd50,
)
from seismolab.motions.suites import Suite, load_suite
from seismolab.motions.uploaded import saved_record, saved_suite

__all__ = [
    "InelasticSpectrum",
    "IntensityMeasures",
    "Record",
    "Spectrum",
    "SpectrumScaling",
    "Suite",
    "bandpass",
    "constant_ductility_spectrum",
    "constant_strength_spectrum",
    "correct_baseline",
    "intensity_measures",
    "list_records",
    "load_record",
    "load_suite",
    "read_records",
    "record_table",
    "respond",
    "response_spectrum",
    "rotd50",
    "saved_record",
    "saved_suite",
    "scale_to_pga",
    "scale_to_sa",
    "scale_to_spectrum",
]
