"""What a filing keeps of the loss run that its triangles came from."""

from ratemaking.document.fields import Part


class LossRun(Part):
    pass
