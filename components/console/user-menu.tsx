"use client";

import { ChevronsUpDown, LogOut, Monitor, Moon, Sun, UserRound } from "lucide-react";
import { useRouter } from "next/navigation";
import { startTransition } from "react";
import { Identity } from "@/components/ui/avatar";
import { Menu, MenuChoices, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { type Theme, THEME_COOKIE } from "./theme";

const themes = [
  { value: "system", label: "System", icon: <Monitor /> },
  { value: "light", label: "Light", icon: <Sun /> },
  { value: "dark", label: "Dark", icon: <Moon /> },
];

function saveTheme(theme: string) {
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${365 * 86_400}; samesite=lax`;
  document.documentElement.dataset.theme = theme;
}

interface UserMenuProps {
  name: string;
  address: string;
  theme: Theme;
  signOut: () => Promise<void>;
}

export function UserMenu({ name, address, theme, signOut }: UserMenuProps) {
  const router = useRouter();
  return (
    <Menu
      label={`Account menu: ${name}`}
      align="start"
      triggerClassName="hover:bg-subtle data-[state=open]:bg-subtle flex items-center justify-between gap-2 rounded-lg px-2 py-1.5 text-left"
      trigger={
        <>
          <Identity avatar name={name} detail={address} />
          <ChevronsUpDown className="text-muted" />
        </>
      }
    >
      <MenuItem href="/account">
        <UserRound /> Your account
      </MenuItem>
      <MenuSeparator />
      <MenuChoices
        label="Theme"
        value={theme}
        choices={themes}
        onChange={(chosen) => {
          saveTheme(chosen);
          router.refresh();
        }}
      />
      <MenuSeparator />
      <MenuItem onSelect={() => startTransition(() => signOut())}>
        <LogOut /> Sign out
      </MenuItem>
    </Menu>
  );
}
