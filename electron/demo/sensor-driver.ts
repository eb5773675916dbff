// The demo sensor's driver. It has a probe with an init table, controls, and an auto-exposure loop.
import { blockFor } from '@shared/base/block-for';
import { clamp } from '@shared/base/numbers';
import { I2C_DEVICES } from '../hardware/sysfs/bus-folders';
import type { DemoBus } from './bus';
import type { Clock } from './chips';
import { demoControl, type DemoControl } from './controls';
import type { DemoKernel } from './kernel';

const ADDRESS = 0x21;
const DEVICE = '1-0021';
const DRIVER_FOLDER = '/sys/bus/i2c/drivers/demo-sensor';
const Register = {
  id: 0x00,
  exposure: 0x10,
  mode: 0x12,
  gain: 0x13,
  trim: 0x17,
  view: 0x18,
  frameLength: 0x2a,
  brightness: 0x2f,
};

const INIT_TABLE = [
  [Register.mode, 0x80],
  [0x80, 0x03, 0x39, 0x01],
  [0x20, 0x02, 0x80, 0x01, 0xe0],
  [0x14, 0x48],
  [0x15, 0x40],
  [0x16, 0x52],
  [Register.mode, 0x04],
  [0x03, 0x01],
];

const HEIGHT = 480;
const LOOP_MS = 100;
const WANTED_BRIGHTNESS = 65;
const WORKER = { name: 'kworker/0:1', thread: 7 };

export class SensorDriver {
  readonly controls: DemoControl[];
  private readonly automatic = demoControl(0x980912, 'Gain, Automatic', [0, 1, 1], {
    apply: () => 0,
  });
  private isBound = true;
  private loopedAt = -Infinity;

  constructor(
    private readonly kernel: DemoKernel,
    private readonly bus: DemoBus,
    private readonly clock: Clock,
  ) {
    const applying = (work: (value: number) => number): Pick<DemoControl, 'apply'> => ({
      apply: (value) => kernel.tracefs.within('demo_sensor_set_ctrl', () => work(value)),
    });
    const viewBits = (mask: number, shift: number): Pick<DemoControl, 'apply'> =>
      applying((value) => this.change(Register.view, mask << shift, value << shift));
    this.controls = [
      demoControl(
        0x980911,
        'Exposure',
        [4, 4095, 0x100],
        applying((value) => bus.write(ADDRESS, Register.exposure, value >> 8, value)),
      ),
      this.automatic,
      demoControl(0x980914, 'Horizontal Flip', [0, 1, 0], viewBits(1, 0)),
      demoControl(0x980915, 'Vertical Flip', [0, 1, 0], viewBits(1, 1)),
      demoControl(
        0x9e0901,
        'Vertical Blanking',
        [4, 4000, 45],
        applying((value) => {
          const lines = HEIGHT + value;
          return bus.write(ADDRESS, Register.frameLength, lines >> 8, lines);
        }),
      ),
      demoControl(0x9e0902, 'Horizontal Blanking', [160, 160, 160]),
      demoControl(
        0x9e0903,
        'Analogue Gain',
        [0x10, 0xff, 0x10],
        applying((value) => bus.write(ADDRESS, Register.gain, value)),
      ),
      demoControl(0x9f0901, 'Link Frequency', [0, 0, 0], { menu: ['63000000'] }),
      demoControl(0x9f0902, 'Pixel Rate', [12_600_000, 12_600_000, 12_600_000]),
      demoControl(0x9f0903, 'Test Pattern', [0, 2, 0], {
        ...viewBits(3, 4),
        menu: ['Disabled', 'Colour Bars', 'Grey Ramp'],
      }),
    ];
    kernel.writers.set(`${DRIVER_FOLDER}/unbind`, () => this.remove());
    for (const path of [`${DRIVER_FOLDER}/bind`, '/sys/bus/i2c/drivers_probe'])
      kernel.writers.set(
        path,
        (device) =>
          device === DEVICE && kernel.tracefs.within('demo_sensor_probe', () => this.probe()),
      );
    // The auto-exposure loop runs only while a trace is being read, so that it does not otherwise
    // change registers that the user is comparing or editing.
    kernel.tracefs.beforeRead = () =>
      kernel.tracefs.within('demo_sensor_auto_exposure', () => this.loop(), WORKER);
  }

  private change(register: number, mask: number, value: number): number {
    const before = this.bus.read(ADDRESS, register);
    return before < 0 ? before : this.bus.write(ADDRESS, register, (before & ~mask) | value);
  }

  private loop(): void {
    if (!this.isBound || !this.automatic.value || this.clock() - this.loopedAt < LOOP_MS) return;
    this.loopedAt = this.clock();
    const brightness = this.bus.read(ADDRESS, Register.brightness);
    const steps = Math.round(4 * Math.log2(WANTED_BRIGHTNESS / Math.max(brightness, 1)));
    if (brightness >= 0) this.bus.write(ADDRESS, Register.trim, clamp(steps, -16, 16));
  }

  private power(isOn: boolean): void {
    const verb = isOn ? 'enable' : 'disable';
    const changes = [
      [`regulator/regulator_${verb}_complete`, 'name=cam_avdd'],
      [`clk/clk_${verb}_complete`, 'cam_xclk'],
      ['gpio/gpio_value', `517 set ${Number(isOn)}`],
    ] as const;
    for (const [event, body] of isOn ? changes : [...changes].reverse()) {
      this.kernel.tracefs.emit(event, body);
      blockFor(2);
    }
  }

  private setBound(isBound: boolean): void {
    const link = `${I2C_DEVICES}/${DEVICE}/driver`;
    this.isBound = isBound;
    if (isBound) this.kernel.links.set(link, DRIVER_FOLDER);
    else this.kernel.links.delete(link);
  }

  private remove(): void {
    this.power(false);
    this.setBound(false);
  }

  private probe(): number {
    this.power(true);
    const id = this.bus.transfer([
      { address: ADDRESS, isRead: false, bytes: Uint8Array.of(Register.id) },
      { address: ADDRESS, isRead: true, bytes: new Uint8Array(2) },
    ]);
    if (id < 0) {
      this.power(false);
      return id;
    }
    this.kernel.tracefs.within('demo_sensor_write_table', () => {
      for (const row of INIT_TABLE) this.bus.write(ADDRESS, ...row);
    });
    for (const control of this.controls) control.value = control.initial;
    this.setBound(true);
    return 0;
  }
}
