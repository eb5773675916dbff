import type { ReactNode } from 'react';
import { refusal } from '@shared/base/failure';
import { hex, parseHex } from '@shared/base/numbers';
import { findEntry } from '@shared/chips/library';
import { buildLayout, usualSize } from '@shared/model/address-layout';
import { describeRanges, formatSpans, parseSpans } from '@shared/model/address-ranges';
import type { Chip, ChipSettings } from '@shared/model/chip';
import { hasPage } from '@shared/model/location';
import { pagingBy, parseLocationOn } from '@shared/model/paging';
import { CommandButton } from '../../platform/CommandButton';
import { changeChipSettings, savedChipSettings } from '../../state/chip-settings';
import { closeDialog } from '../../state/navigation';
import { Choice } from '../../ui/Choice';
import { Dialog } from '../../ui/Dialog';
import { focusRegion } from '../../ui/focus';
import { Form } from '../../ui/Form';

const inBits = (widths: number[]): [number, string][] =>
  widths.map((bits) => [bits, `${bits} bits`]);

function describedBy(chip: Chip, field: (name: string) => string): ChipSettings {
  const number = (name: string): number | undefined => Number(field(name)) || undefined;
  const sizes = { step: number('step'), valueBits: number('valueBits') };
  if (chip.route !== 'i2c') return sizes;
  const addressBits = number('addressBits');
  if (!addressBits)
    throw refusal(
      'Choose the address width',
      'It is in the datasheet, and cannot be found safely by trying.',
    );
  return {
    ...sizes,
    addressBits,
    byteOrder: field('byteOrder') === 'little' ? 'little' : 'big',
    burst: field('burst') !== '',
  };
}

function hasOwnPages({ entry }: Chip): boolean {
  return findEntry(entry)?.paging !== undefined;
}

async function save(chip: Chip, field: (name: string) => string): Promise<void> {
  const selector = field('pageRegister');
  const pageRegister = selector === '' ? undefined : Number(parseHex(selector));
  const paging = hasOwnPages(chip) ? chip.paging : undefined;
  const spans = parseSpans(field('ranges'), (text) => parseLocationOn(paging, text, parseHex));
  if (spans.length === 0 && !chip.profile) throw refusal('Give a range, such as 0x00-0xff');
  const settings = {
    ranges: formatSpans(spans) || undefined,
    pageRegister,
    ...(chip.profile ? {} : describedBy(chip, field)),
  };
  // `buildLayout` below throws for invalid address ranges, which the engine would silently ignore.
  const reach = chip.layout.reach.filter(({ first }) => paging !== undefined || !hasPage(first));
  buildLayout(chip.kind, chip.profile ? { ranges: reach } : undefined, settings, {
    paging: pageRegister === undefined ? undefined : pagingBy(pageRegister, 1),
  });
  await changeChipSettings(chip, settings);
  closeDialog();
  focusRegion('[role=grid]');
}

function FormatFields({ chip }: { chip: Chip }): ReactNode {
  const saved = savedChipSettings(chip);
  const onI2c = chip.route === 'i2c';
  const widths = inBits([8, 16, 24, 32, 64]);
  return (
    <div className="form-row">
      {onI2c && (
        <Choice
          label="Address width"
          name="addressBits"
          defaultValue={saved.addressBits}
          options={[['', 'Choose…'], ...inBits([8, 16, 32])]}
        />
      )}
      <Choice
        label="Register width"
        name="valueBits"
        defaultValue={saved.valueBits}
        options={onI2c ? widths : [['', 'As the driver reports'], ...widths]}
      />
      <Choice
        label="Step"
        name="step"
        defaultValue={saved.step ?? usualSize(chip.kind)}
        options={[1, 2, 4, 8].map((step) => [step, String(step)])}
      />
      {onI2c && (
        <>
          <Choice
            label="Byte order"
            name="byteOrder"
            defaultValue={saved.byteOrder}
            options={[
              ['big', 'High first'],
              ['little', 'Low first'],
            ]}
          />
          <label className="check">
            <input type="checkbox" name="burst" defaultChecked={saved.burst} /> The chip
            auto-increments, so read in bursts
          </label>
        </>
      )}
    </div>
  );
}

function PageRegisterField({ chip }: { chip: Chip }): ReactNode {
  const { pageRegister } = savedChipSettings(chip);
  return (
    <label>
      Page register, if it has pages. A range is then written as 1:0x00-0xff
      <input
        name="pageRegister"
        className="mono"
        defaultValue={pageRegister === undefined ? '' : hex(pageRegister)}
        placeholder="None"
      />
    </label>
  );
}

export function RangesForm({ chip }: { chip: Chip }): ReactNode {
  return (
    <Form
      submitLabel="Show registers"
      actions={
        !chip.profile &&
        chip.layout.ranges.length === 0 && (
          <>
            {chip.i2c && (
              <>
                <CommandButton command="learnChip">Learn it from its driver…</CommandButton>
                <CommandButton command="chooseEntry">Choose it from the library…</CommandButton>
              </>
            )}
            {chip.readable && !chip.i2c && (
              <CommandButton command="loadMap">Take them from a map…</CommandButton>
            )}
          </>
        )
      }
      onSubmit={(field) => save(chip, field)}
    >
      <p>
        {chip.profile
          ? `This route reaches ${describeRanges(chip.layout.reach)}. Leave the field empty for the profile's ranges.`
          : `Regscope has no profile for this chip and never probes: a read outside its map can wrap, clear flags or hang the board. ${chip.i2c ? "Drop its driver's source here, or give" : 'Give'} the facts from its datasheet; they are remembered.`}
      </p>
      <label>
        Ranges, in hex
        <input
          name="ranges"
          className="mono"
          defaultValue={savedChipSettings(chip).ranges}
          placeholder={chip.paging ? '0:0x00-0xff, 1:0x00-0x7f' : '0x00-0xff, 0x3000-0x30ff'}
        />
      </label>
      {!chip.profile && <FormatFields chip={chip} />}
      {!hasOwnPages(chip) && chip.kind === 'subdev' && <PageRegisterField chip={chip} />}
    </Form>
  );
}

export function RangesDialog({ chip }: { chip: Chip }): ReactNode {
  return (
    <Dialog title={`Address ranges of ${chip.name}`} onClose={closeDialog}>
      <RangesForm chip={chip} />
    </Dialog>
  );
}
