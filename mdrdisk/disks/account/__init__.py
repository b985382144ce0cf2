"""The account of one edit: how the disk as it will be differs from the disk as it was.

A verb says only what it was asked to do. Any other difference either follows from that, and is put
into the result here, or it fails the edit. So no verb can change something in silence.
"""
