import type { ReactNode } from 'react';
import { CodeDialog } from '../features/code/CodeDialog';
import { ExplanationDialog } from '../features/controls/ExplanationDialog';
import { DriverCheckDialog } from '../features/driver-check/DriverCheckDialog';
import { ImportDialog } from '../features/files/ImportDialog';
import { AboutDialog, ManualDialog, ShortcutsDialog } from '../features/help/HelpDialogs';
import { AddChipDialog } from '../features/host/AddChipDialog';
import { CommandDialog, QuestionDialog, SshDialog } from '../features/host/BoardDialogs';
import { FixButton } from '../features/host/FixButton';
import { LogDialog } from '../features/host/LogDialog';
import { LearnDialog } from '../features/learn/LearnDialog';
import { MapPreviewDialog } from '../features/maps/MapPreviewDialog';
import { receiveMapPreview } from '../features/maps/preview';
import { Palette } from '../features/palette/Palette';
import { SweepDialog } from '../features/picture/SweepDialog';
import { SweepResultDialog } from '../features/picture/SweepResultDialog';
import { FormatDialog } from '../features/pipeline/FormatDialog';
import { EntryDialog } from '../features/registers/EntryDialog';
import { RangesDialog } from '../features/registers/RangesDialog';
import { ReportDialog } from '../features/report/ReportDialog';
import { ownFormulas } from '../features/timing/formulas';
import { TimingFormulasDialog } from '../features/timing/TimingFormulasDialog';
import { FormulaDialog } from '../features/watch/FormulaDialog';
import { TriggerDialog } from '../features/watch/TriggerDialog';
import { useShownNode } from '../state/capture-nodes';
import { useCode } from '../state/code-subjects';
import { useNavigation } from '../state/navigation';
import { useFiles } from '../state/open-files';
import type { Source } from '../state/source';
import { Confirmation } from '../ui/Confirmation';
import { REPORT_EXTRAS } from './report-extras';

export function Dialogs({ source }: { source?: Source }): ReactNode {
  const dialog = useNavigation((state) => state.dialog);
  const preview = useFiles((state) => state.previews[0]);
  const { subjects } = useCode();
  const node = useShownNode();
  const live = source?.chip && { ...source, chip: source.chip };
  return (
    <>
      {dialog === 'ranges' && source?.chip && <RangesDialog chip={source.chip} />}
      {dialog === 'entry' && source?.chip && <EntryDialog chip={source.chip} />}
      {dialog === 'ssh' && <SshDialog />}
      {dialog === 'command' && <CommandDialog />}
      {dialog === 'addChip' && <AddChipDialog chip={source?.chip} />}
      {dialog === 'trigger' && <TriggerDialog />}
      {source && <MapPreviewDialog source={source} />}
      <LearnDialog />
      <LogDialog />
      {preview && <ImportDialog key={preview.path} opened={preview} onMap={receiveMapPreview} />}
      {subjects && <CodeDialog subjects={subjects} />}
      {dialog === 'sweep' && live && <SweepDialog source={live} />}
      {dialog === 'formats' && node !== undefined && <FormatDialog node={node} />}
      {dialog === 'timingFormulas' && live && <TimingFormulasDialog source={live} />}
      {dialog === 'driverCheck' && live && (
        <DriverCheckDialog
          chip={live.chip}
          fixOf={(failure) => <FixButton failure={failure} chip={live.chip} />}
        />
      )}
      <SweepResultDialog />
      <ExplanationDialog />
      <FormulaDialog />
      {dialog === 'report' && <ReportDialog extras={REPORT_EXTRAS} formulasOf={ownFormulas} />}
      {dialog === 'palette' && <Palette />}
      {dialog === 'manual' && <ManualDialog />}
      {dialog === 'shortcuts' && <ShortcutsDialog />}
      {dialog === 'about' && <AboutDialog />}
      <Confirmation />
      <QuestionDialog />
    </>
  );
}
