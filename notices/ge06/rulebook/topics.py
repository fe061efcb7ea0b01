"""The headings of the editor, in the order in which it shows them."""

from ..messages import _

PROCEDURE = _("Procedure")
TARGET = _("Earlier notice or assignment")
STATION = _("Station")
EMISSION = _("Frequency and emission")
ALLOCATION = _("Allocation and protection")
RECEIVING_ANTENNA = _("Receiving antenna")
OPERATION = _("Operation")
REMARKS = _("Remarks")

BEFORE_SECTIONS = (PROCEDURE, TARGET, STATION, EMISSION, ALLOCATION, RECEIVING_ANTENNA, OPERATION)
AFTER_SECTIONS = (REMARKS,)
