import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown } from 'lucide-react';
import { type KeyboardEvent, useCallback, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import type { ConversationItem, SourceDetail } from '../../../../engine/channel/client.ts';
import { t } from '../strings.ts';
import { Button } from '../ui/button.tsx';
import { useShortcuts } from '../ui/shortcuts.ts';
import { Item } from './item.tsx';

const ESTIMATED_ITEM_PX = 110;
const END_SLACK_PX = 48;

interface TimelineProps {
  readonly source: SourceDetail;
  readonly items: readonly ConversationItem[];
  /** The item to go to and mark. */
  readonly found: string | null;
  /** Each reply that is sent from here goes to the end. */
  readonly sends: number;
}

/** Opens at the first unread item, or else at the end. It follows new items only while it is at the end. */
export function Timeline({ source, items, found, sends }: TimelineProps) {
  const scroller = useRef<HTMLElement>(null);
  // Kept from before the conversation was marked seen.
  const [firstUnread, setFirstUnread] = useState<string>();
  const divider = firstUnread ?? items.find(({ unread }) => unread)?.uuid;
  if (divider !== firstUnread) setFirstUnread(divider);

  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => items[index]?.uuid ?? index, [items]),
    estimateSize: () => ESTIMATED_ITEM_PX,
    overscan: 4,
    paddingStart: 12,
    paddingEnd: 12,
    anchorTo: 'end',
    followOnAppend: true,
    scrollEndThreshold: END_SLACK_PX,
  });

  const goTo = useEffectEvent((item: string | undefined) => {
    const index = items.findIndex(({ uuid }) => uuid === item);
    if (index < 0) virtualizer.scrollToEnd();
    else virtualizer.scrollToIndex(index, { align: 'start' });
  });
  const goToStart = useEffectEvent(() => goTo(divider));
  useLayoutEffect(() => goToStart(), []);
  useLayoutEffect(() => {
    if (found) goTo(found);
  }, [found]);
  useLayoutEffect(() => {
    if (sends > 0) goTo(undefined);
  }, [sends]);
  useShortcuts({ read: () => scroller.current?.focus() });

  // By distance, because the last item alone can be many screens long.
  const [farFromEnd, setFarFromEnd] = useState(false);
  function locate(): void {
    const { scrollHeight = 0, scrollTop = 0, clientHeight = 0 } = scroller.current ?? {};
    setFarFromEnd(scrollHeight - scrollTop - clientHeight > END_SLACK_PX);
  }
  useEffect(locate);

  function goToLatest(): void {
    virtualizer.scrollToEnd();
    scroller.current?.focus();
  }
  // The browser would aim at the estimated height, and stop short.
  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== scroller.current || (event.key !== 'Home' && event.key !== 'End')) return;
    event.preventDefault();
    if (event.key === 'End') virtualizer.scrollToEnd();
    else virtualizer.scrollToOffset(0);
  }

  const rows = virtualizer.getVirtualItems();
  return (
    <div className="timeline-frame">
      <section
        className="timeline"
        ref={scroller}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
        tabIndex={0}
        aria-label={t.conversation.items}
        onScroll={locate}
        onKeyDown={onKeyDown}
      >
        <ol style={{ height: virtualizer.getTotalSize() }}>
          {rows.map(({ index, key, start }) => {
            const item = items[index] as ConversationItem;
            return (
              <li
                key={key}
                ref={virtualizer.measureElement}
                data-index={index}
                data-found={item.uuid === found}
                style={{ top: start }}
                aria-posinset={index + 1}
                aria-setsize={items.length}
              >
                {item.afterGap && <p className="rule gap">{t.conversation.gap}</p>}
                {item.uuid === divider && <p className="rule unread">{t.conversation.firstUnread}</p>}
                <Item source={source} item={item} next={items[index + 1]} />
              </li>
            );
          })}
        </ol>
      </section>
      {farFromEnd && (
        <Button icon={ArrowDown} onClick={goToLatest}>
          {t.conversation.latest}
        </Button>
      )}
    </div>
  );
}
