import type { ReactNode } from 'react';
import { ApplyDialog } from '../apply/ApplyDialog';
import { useCode } from '../files/code';
import { CodeDialog } from '../files/CodeDialog';
import { ImportDialog } from '../files/ImportDialog';
import { useFiles } from '../files/store';
import { AddChipDialog, SshDialog } from '../host/HostDialogs';
import { MapPreviewDialog } from '../maps/MapPreviewDialog';
import { RangesDialog } from '../registers/RangesDialog';
import type { Source } from '../registers/source';
import { Confirmation } from '../ui/Confirmation';
import { TriggerDialog } from '../watch/TriggerDialog';
import { AboutDialog, ShortcutsDialog } from './HelpDialogs';
import { useNavigation } from './navigation';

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
      {preview && <ImportDialog key={preview.path} opened={preview} />}
      {subjects && <CodeDialog subjects={subjects} />}
      {dialog === 'shortcuts' && <ShortcutsDialog />}
      {dialog === 'about' && <AboutDialog />}
      <Confirmation />
    </>
  );
}
