// What is known of the drivers of video nodes, from the source of Linux 6.12 and the vendors' kernels.

export interface Receiver {
  /** Matches the driver's name, as sysfs or the media device gives it. */
  driver?: RegExp;
  /** Matches the names of its video nodes. An entry with both patterns needs both to match. */
  node?: RegExp;
  /**
   * `harmless`, or else what opening a video node does, worded to follow "opening it". Unset if
   * that is not known.
   */
  opening?: string;
  /** What powers its sensors, if their own runtime PM does not: an open video node, or a stream. */
  power?: 'node' | 'stream';
  /** It has no g_register or s_register callbacks, so CONFIG_VIDEO_ADV_DEBUG adds nothing. */
  hasNoCallbacks?: boolean;
  /** It numbers only the buffers that it fills, so a missed frame leaves no gap in the numbers. */
  numbersOnlyBuffers?: boolean;
  /**
   * How it stores raw pixels under an unpacked FourCC: `compact` with no padding bits, or `high` at
   * the top of each 16-bit word.
   */
  rawStorage?: 'compact' | 'high';
  /**
   * How strictly a video node checks the format that arrives. `lenient` rounds the width and takes
   * any Bayer order. `size` refuses another size, although the node lacks V4L2_CAP_IO_MC.
   */
  nodeCheck?: 'lenient' | 'size';
  /** An entity with several inputs and outputs that is no crossbar: each input has its own output. */
  fixedChannels?: string;
  /** It starts the sensor only once every video node whose link is enabled is streaming. */
  waitsForAllNodes?: boolean;
  /** Matches the name of the video node from which a program that only captures can stream. */
  usualNode?: RegExp;
  /** The controls of a video node, which also has its sensor's, that change what the others do. */
  nodeControls?: {
    /** While this one is on, the node delivers no frames. */
    bypass: string;
    /** Unless this one is on, `lostWhileOff` are never written if set while the sensor is off. */
    override: string;
    lostWhileOff: string[];
  };
}

export const HARMLESS = 'harmless';

const PLAIN: Receiver = { opening: HARMLESS, hasNoCallbacks: true };
const POWERS_SENSOR: Receiver = { opening: 'powers the sensor', power: 'node' };
const ROCKCHIP: Receiver = { power: 'node', hasNoCallbacks: true };
const JETSON: Receiver = {
  node: /^vi-output/,
  // Early JetPack 4 powers the sensor at every open, and later releases one that has a focuser.
  opening: 'may power the sensor',
  power: 'stream',
  hasNoCallbacks: true,
  numbersOnlyBuffers: true,
  nodeControls: {
    bypass: 'bypass_mode',
    override: 'override_enable',
    lostWhileOff: ['gain', 'exposure', 'frame_rate'],
  },
};

/** The first entry that matches is used. */
const RECEIVERS: Receiver[] = [
  // NVIDIA's kernels: Xavier and Orin, and then the older chips.
  { ...JETSON, driver: /^tegra(-camrtc-capture-vi|194-vi5)$/, rawStorage: 'high' },
  JETSON,

  // Rockchip's kernels. Their older ISP driver has the same name as mainline's harmless `rkisp1`.
  {
    ...ROCKCHIP,
    driver: /^rkcif/,
    opening: 'resets the sensor, and can reset the receiver under a stream',
    rawStorage: 'compact',
  },
  { ...ROCKCHIP, driver: /^rkisp(?!1)/, opening: 'powers and resets the sensor' },
  { driver: /^(rkisp1|rockchip-cif)$/, hasNoCallbacks: true },

  // Raspberry Pi.
  {
    ...PLAIN,
    driver: /^rp1-cfe/,
    fixedChannels: 'csi2',
    waitsForAllNodes: true,
    usualNode: /csi2.ch0$/,
  },
  // The Pi's own unicam calls the sensor's s_power, which most newer sensor drivers lack.
  { driver: /^unicam/, opening: 'may power the sensor', hasNoCallbacks: true },
  { ...PLAIN, driver: /^(bcm2835-|pispbe$|rpivid$|rpi-hevc)/ },

  // NXP.
  { driver: /^mx6s-csi$/, opening: 'powers the sensor and resets the receiver', power: 'node' },
  { ...POWERS_SENSOR, driver: /^imx7-csi$/, hasNoCallbacks: true, nodeCheck: 'lenient' },
  { ...POWERS_SENSOR, driver: /^imx-media$/, hasNoCallbacks: true },
  { driver: /^(mxc-|imx)/, hasNoCallbacks: true },

  // Other receivers that act on an open.
  { ...POWERS_SENSOR, driver: /^qcom-camss$/, hasNoCallbacks: true, numbersOnlyBuffers: true },
  { ...POWERS_SENSOR, driver: /^sun6i-csi$/, hasNoCallbacks: true, nodeCheck: 'size' },
  { ...POWERS_SENSOR, driver: /^(rcar-vin|sun4i-csi|sun6i-isp)$/, hasNoCallbacks: true },
  {
    ...POWERS_SENSOR,
    driver: /^(stm32-dcmi|atmel_isi|microchip-.*isc)$/,
    numbersOnlyBuffers: true,
  },
  { ...POWERS_SENSOR, driver: /^(omap3isp|omap4iss|pxa27x-camera)$/ },
  // Intel's out-of-tree IPU driver powers the sensor when a node is opened. Mainline's does not.
  { ...POWERS_SENSOR, driver: /^intel-ipu\d-isys$/, hasNoCallbacks: true },
  {
    driver: /^(cafe1000-ccic|mmp-camera)$/,
    opening: 'powers and resets the sensor',
    power: 'node',
  },
  { driver: /^em28xx$/, opening: 'switches the card to analog mode', power: 'node' },

  // Other receivers, codecs and test drivers that do nothing on an open.
  {
    ...PLAIN,
    driver: /^(j721e-csi2rx|tegra-video|xilinx-video|dcmipp|starfive-camss)$/,
    numbersOnlyBuffers: true,
  },
  { ...PLAIN, driver: /^ipu3-cio2$/, nodeCheck: 'size' },
  { ...PLAIN, driver: /^(intel_ipu6_isys\.isys|isys|ipu3-imgu|cal|rzg2l-cru)$/ },
  { ...PLAIN, driver: /^(hantro|rkvdec|rockchip-rga|cedrus|vivid$|vimc$)/ },
  { driver: /^(rockchip|qcom-|tegra-|sun\di-|rcar-)/, hasNoCallbacks: true },
];

/** Returns what is known of a driver, which may be nothing. `name` is that of a video node. */
export function receiverOf({ driver, name = '' }: { driver: string; name?: string }): Receiver {
  const fits = (entry: Receiver): boolean =>
    (entry.driver?.test(driver) ?? true) && (entry.node?.test(name) ?? true);
  return RECEIVERS.find(fits) ?? {};
}
