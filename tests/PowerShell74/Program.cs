// All that pwsh's own entry point does, so this host takes the same arguments.
return Microsoft.PowerShell.UnmanagedPSEntry.Start(args, args.Length);
