import type { ReactNode } from 'react';
import { ApplyDialog } from '../features/apply/ApplyDialog';
import { CodeDialog } from '../features/code/CodeDialog';
import { ImportDialog } from '../features/files/ImportDialog';
import { AddChipDialog, SshDialog } from '../features/host/HostDialogs';
import { MapPreviewDialog } from '../features/maps/MapPreviewDialog';
import { receiveMapPreview } from '../features/maps/preview';
import { RangesDialog } from '../features/registers/RangesDialog';
import { TriggerDialog } from '../features/watch/TriggerDialog';
import { useCode } from '../state/code-subjects';
import { useNavigation } from '../state/navigation';
import { useFiles } from '../state/open-files';
import type { Source } from '../state/source';
import { Confirmation } from '../ui/Confirmation';
import { AboutDialog, ShortcutsDialog } from './HelpDialogs';

export function Dialogs({ source }: { source?: Source }): ReactNode {
  const dialog = useNavigation((state) => state.dialog);
  const preview = useFiles((state) => state.previews[0]);
  const { subjects } = useCode();
  return (
    <>
      {dialog === 'ranges' && source?.chip && <RangesDialog chip={source.chip} />}
      {dialog === 'apply' && source?.file && <ApplyDialog source={source} />}
      {dialog === 'ssh' && <SshDialog />}
      {dialog === 'addChip' && <AddChipDialog />}
      {dialog === 'trigger' && <TriggerDialog />}
      {source?.chip && <MapPreviewDialog chip={source.chip} />}
      {preview && <ImportDialog key={preview.path} opened={preview} onMap={receiveMapPreview} />}
      {subjects && <CodeDialog subjects={subjects} />}
      {dialog === 'shortcuts' && <ShortcutsDialog />}
      {dialog === 'about' && <AboutDialog />}
      <Confirmation />
    </>
  );
}
