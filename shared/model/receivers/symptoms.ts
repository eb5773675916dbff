// The kinds of trouble that CSI-2 receivers report, and what each usually points to. The sentences
// are inferences from how the link works, and are never shown as observations.

export const SYMPTOMS = {
  silence:
    'No frame arrived. Check that the sensor has left standby, and then the cable, the lane count and the link frequency.',
  noClock:
    'The clock lane never went to high speed. Check that the sensor has left standby, and the wiring of the clock pair.',
  notIdle:
    "The lanes were not in their stop state (LP-11) before the stream. The sensor's driver may start its clock too early, or the lane count or the wiring is wrong.",
  laneState:
    'A lane went through a wrong low-power sequence. That points to wiring, such as a swapped pair, or to a sensor that powers up or down while the receiver listens.',
  burstStart:
    'The receiver misses the start or the end of high-speed bursts. That points to the settle time or the link frequency, and then to wiring.',
  header:
    'Packet headers are damaged. That points to the lane count or the order of the lanes, and then to the link frequency or the settle time.',
  payload:
    'Packets arrive, but their data is damaged. That points to wiring that is too poor for the link frequency, or to the settle time.',
  frameSync:
    'Frame starts and ends do not pair up. Once, as a stream starts, that is often harmless. Otherwise packets are being lost, so look at the lane count, the link frequency and the wiring.',
  dataType:
    "The sensor sends a data type or a virtual channel that the receiver does not expect. Compare the sensor's bit depth and embedded data with the receiver's format.",
  size: "The picture has another size than the receiver expects. Compare the sensor's output size with the formats along the pipeline.",
  embeddedData:
    'The lines of embedded data differ from what the receiver expects. Check their number in the device tree or the format.',
  overflow:
    "Data comes faster than the receiver passes it on. That points to a link frequency or a pixel rate that is too high for the receiver's clock, or to too little blanking.",
} as const;

export type Symptom = keyof typeof SYMPTOMS;
