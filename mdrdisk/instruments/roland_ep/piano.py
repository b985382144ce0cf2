from mdrdisk.display.view import View
from mdrdisk.formats.handler import Options
from mdrdisk.instruments.roland_ep import ep, ep_arrange, ep_preview, ep_recording, view
from mdrdisk.midi.events import Midi


class RolandEp:
    identity_request = ep.IDENTITY_REQUEST
    identify = staticmethod(ep.identify)
    recording_to_gm = staticmethod(ep_recording.to_gm)

    def name(self, model: str) -> str:
        return model.replace("ep", "ep-")

    def check(self, options: Options) -> None:
        if options.tone:
            ep.tone_named(options.tone)
        if options.tune is not None:
            ep.tuning_value(options.tune)

    def arrange(self, song: Midi, options: Options) -> Midi:
        return ep_arrange.arrange(song, options.channel - 1, options.tone, options.tune)

    def preview(self, shown: View, song: Midi, name: str, model: str, everything: bool) -> View:
        return view.with_preview(shown, name, model, ep_preview.preview(song, model), everything)


PIANO = RolandEp()
