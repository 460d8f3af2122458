  // Extension members are measured like any others, and run code wherever they are used.
  using System.Diagnostics;
  using System.Diagnostics.CodeAnalysis;

  public static class Texts
  {
      extension(string text)
      {
          public bool IsLong => text.Length > 3;
          public string Loud
          {
              get
              {
+                 if (text == null)
-                     throw new ArgumentNullException(nameof(text));
                  return text.ToUpperInvariant();
              }
          }
          public int Kind(int limit)
          {
~             if (text.IsLong && text.Any(letter => letter > limit))
                  return World.Work();
!             return 0;
          }
          public async Task<int> LaterAsync()
          {
              await Task.Yield();
              return text.Length;
          }
          public static string Blank => "";
!         public static string operator -(string left, int count) => left[..^count];
-         public char this[bool last] => throw new NotSupportedException();
      }

-     extension(Uri address) { public int Port2 => throw new NotSupportedException(); }

      [Run]
      public static Task Use() => ("long" + string.Blank).Loud.Kind(1).ToString().LaterAsync();
  }

  public static class Working
  {
      extension(int number)
      {
          public int Next => World.Work();
          public int Twice => 2 * number;
          public int Count() => World.Work();
          public static int Serial => World.Work();
          public IEnumerator<int> GetEnumerator() => new List<int> { World.Work() }.GetEnumerator();
      }

      extension(Version version)
      {
          public int Length => World.Work();
          public int this[int index] => World.Work();
          public static int operator +(Version left, int right) => World.Work();
          public static int operator -(Version left, int right) => left.Major - right;
          public static bool operator !(Version value) => World.Work() > 0;
          public static Version operator ++(Version value) => new(World.Work(), 0);
          public static Version operator |(Version left, Version right) => left;
          public static bool operator true(Version value) => World.Work() > 0;
          public static bool operator false(Version value) => false;
      }

      extension<T>(IEnumerable<T> items)
      {
          public string Listed => string.Join(", ", items);
          public string List() => string.Join(", ", items);
          public static string operator *(IEnumerable<T> all, string comma) => string.Join(comma, all);
!         public void Reject() => throw new IOException(string.Join(", ", items));
      }

      extension(List<int> list) { public void operator +=(int item) => list.Add(item); }
      extension(Queue<int> queue) { public void Add(int item) => World.Work(); }
      extension(Exception error) { public int Code { get => 0; set => World.Work(); } }
  }

  public class Messages
  {
      public void Throw(int kind, Version version, IEnumerable<int> lazy, int[] array)
      {
          if (kind == 1)
!             throw new IOException($"{kind.Next}");
          if (kind == 2)
!             throw new IOException($"{int.Serial}");
          if (kind == 3)
!             throw new IOException($"{Working.Count(kind)}");
          if (kind == 4)
!             throw new IOException($"{Working.get_Next(kind)}");
          if (kind == 5)
!             throw new IOException($"{version + 1}");
          if (kind == 6)
!             throw new IOException($"{!version}");
          if (kind == 7)
!             throw new IOException($"{kind is { Next: 1 }}");
          if (kind == 8)
!             throw new IOException($"{version[0]}");
          if (kind == 9)
!             throw new IOException($"{version[^1]}");
          if (kind == 10)
!             throw new IOException($"{version is [1]}");
          if (kind == 11)
!             throw new IOException(lazy.Listed);
          if (kind == 12)
!             throw new IOException(lazy.List());
          if (kind == 13)
!             throw new IOException(lazy * ", ");
          if (kind == 14)
!             throw new IOException(string.Join(", ", (int[])[.. kind]));
          if (kind == 15)
!             throw new IOException(Sum(kind));
          if (kind == 16)
!             throw new IOException(Raised(version));
          if (kind == 17)
!             throw new IOException($"{(Queue<int>)[kind]}");
          if (kind == 18)
!             throw new IOException { Code = 1 };
          if (kind == 19)
!             throw new IOException($"{version || version}");
          if (kind == 20)
!             throw new IOException($"{(List<int>)[with(World.Work())]}");
*         if (kind == 21)
-             throw new IOException($"{kind.Twice} {Working.get_Twice(kind)} {version - 1}");
*         if (kind == 22)
-             throw new IOException(array.Listed + array.List() + array * ", ");
*         if (kind == 23)
-             throw new IOException($"{array is [1, .. var rest]} {string.Join(", ", (List<int>)[.. array, "text"[^1]])}");
      }

      public void Adds(List<int> shared)
      {
          var list = shared;
          list += 1;
!         throw new IOException($"{list.Count}");
      }

      public void Chooses(Version version)
      {
+         if (version)
-             throw new IOException();
-         throw new FormatException();
      }

      private static string Sum(int count)
      {
          var sum = 0;
          foreach (var item in count)
              sum += item;
          return $"{sum}";
      }

      private static string Raised(Version version)
      {
          var copy = version;
          copy++;
          return $"{copy}";
      }
  }

  public static class Guards
  {
      extension(ArgumentException)
      {
-         public static void Raise(string name) => throw new ArgumentException(name);
      }

      extension(string name)
      {
-         public void Refuse() => throw new ArgumentException(name);
          [DoesNotReturn] public void Lie() => World.Work();
          [DoesNotReturn] public void Quit() => Environment.Exit(1);
          public void RollBack() { World.Work(); throw new IOException(name); }
-         [Conditional("NEVER")] public void Omitted() => throw new IOException(name);
      }

      public static void Use(int kind, string name, IEnumerable<int> lazy)
      {
*         if (kind == 1)
-             ArgumentException.Raise(name);
*         if (kind == 2)
-             name.Refuse();
*         if (kind == 3)
-             Guards.Refuse(name);
          if (kind == 4)
!             name?.Refuse();
          if (kind == 5)
!             name.Lie();
          if (kind == 6)
!             Guards.Lie(name);
          if (kind == 7)
!             Guards.Quit(name);
          if (kind == 8)
!             Guards.RollBack(name);
          if (kind == 9)
!             lazy.Reject();
          if (kind == 10)
          {
              name.Omitted();
              Guards.Omitted(name);
!             return;
          }
          World.Work();
      }
  }

  public static class Marked
  {
      // nocover
      extension(long whole)
      {
-         public int First => World.Work();
      }

      extension(short behind) // nocover
      {
-         public int Second => World.Work();
      }

      extension(byte member)
      {
          // nocover
-         public int Third => World.Work();
!         public int Fourth => World.Work();
-         public int Fifth => World.Work(); // nocover
          // notest
-         public int Sixth => World.Work();
      }

!     public static int Outside => World.Work();
  }
